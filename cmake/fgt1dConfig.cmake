# This searches for nothing, so a consumer needs only the languages and libraries that it uses.
include(${CMAKE_CURRENT_LIST_DIR}/fgt1d-targets.cmake)

foreach(fgt1d_component IN LISTS fgt1d_FIND_COMPONENTS)
  if(TARGET fgt1d::${fgt1d_component})
    set(fgt1d_${fgt1d_component}_FOUND TRUE)
  elseif(fgt1d_FIND_REQUIRED_${fgt1d_component})
    set(fgt1d_FOUND FALSE)
    set(fgt1d_NOT_FOUND_MESSAGE "This fgt1d was built without the component ${fgt1d_component}.")
  endif()
endforeach()
