add_library(fgt1d_input STATIC
  array_table.c byte_stream.c columns.c decimal.c encoding.c input.c layout.c message.c
  npy_header.c number.c record.c sample.c table.c text_column.c text_table.c time_text.c)
fgt1d_compile_options(fgt1d_input)
target_include_directories(fgt1d_input PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(fgt1d_input PUBLIC m)
