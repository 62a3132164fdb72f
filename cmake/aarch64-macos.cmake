# A toolchain for macOS on Arm from the ziglang package on PyPI, whose python-zig must be on the PATH.
set(CMAKE_SYSTEM_NAME Darwin)
set(CMAKE_SYSTEM_PROCESSOR arm64)
find_program(FGT1D_ZIG python-zig REQUIRED)
set(CMAKE_C_COMPILER ${FGT1D_ZIG} cc -target aarch64-macos)
set(CMAKE_C_ARCHIVE_CREATE "\"${FGT1D_ZIG}\" ar --format=darwin qcs <TARGET> <OBJECTS>")
set(CMAKE_C_ARCHIVE_FINISH "")
# CMake insists on this tool, which only an installation would run.
set(CMAKE_INSTALL_NAME_TOOL install_name_tool)

# Zig has the headers of macOS's zlib and iconv, but a stub for libSystem alone. These name what the
# command takes from the other two, so that any other missing symbol fails the link.
function(write_stub variable file symbols)
  set(stub ${CMAKE_BINARY_DIR}/stubs/${variable}.tbd)
  file(WRITE ${stub} "--- !tapi-tbd
tbd-version: 4
targets: [ arm64-macos ]
install-name: '/usr/lib/${file}'
exports:
  - targets: [ arm64-macos ]
    symbols: [ ${symbols} ]
...
")
  set(${variable}_LIBRARY ${stub} CACHE FILEPATH "")
  set(${variable}_INCLUDE_DIR ${CMAKE_BINARY_DIR}/stubs CACHE PATH "")
endfunction()
write_stub(ZLIB libz.1.dylib "_inflate, _inflateEnd, _inflateInit2_, _inflateReset, _zError")
write_stub(Iconv libiconv.2.dylib "_iconv, _iconv_close, _iconv_open")
