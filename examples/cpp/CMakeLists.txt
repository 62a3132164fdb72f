# A project of its own, for an installed fgt1d: cmake -B build -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.16)
project(example CXX)

find_package(fgt1d 0.1 REQUIRED)
add_executable(example main.cpp)
target_link_libraries(example PRIVATE fgt1d::fgt1d)
