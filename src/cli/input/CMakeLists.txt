find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)

add_library(fgt1d_input STATIC
  array_table.c byte_source.c byte_stream.c columns.c decimal.c elements.c encoding.c footer.c
  formats.c heading.c input.c labels.c layout.c message.c nearest_double.c npy_header.c number.c
  number_lanes.c numeric_header.c quick_block.c quick_cell.c quick_line.c quick_lone.c record.c
  repeats.c sample.c table.c table_start.c text_column.c text_rows.c text_table.c time_guess.c
  time_text.c)
fgt1d_compile_options(fgt1d_input)
target_include_directories(fgt1d_input
  PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/.. PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(fgt1d_input PUBLIC m PRIVATE fgt1d::static Iconv::Iconv ZLIB::ZLIB)
