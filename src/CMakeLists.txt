# The target orthofit::orthofit, for add_subdirectory and for FetchContent with SOURCE_SUBDIR src.
cmake_minimum_required(VERSION 3.13)
project(orthofit LANGUAGES C)

add_library(orthofit STATIC orthofit_f32.c orthofit_f64.c orthofit_status.c)
add_library(orthofit::orthofit ALIAS orthofit)
target_include_directories(orthofit PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}/../include")
target_compile_features(orthofit PRIVATE c_std_99)

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
  target_compile_options(orthofit PRIVATE -fno-math-errno -ffunction-sections -fdata-sections)
  target_link_libraries(orthofit PUBLIC m)
endif()
