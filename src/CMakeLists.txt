# The source tree, for add_subdirectory and for FetchContent with SOURCE_SUBDIR src.
cmake_minimum_required(VERSION 3.13)
project(orthofit LANGUAGES C)

set(ORTHOFIT_SOURCES orthofit_f32.c orthofit_f64.c orthofit_status.c)
set(ORTHOFIT_HEADERS "${CMAKE_CURRENT_SOURCE_DIR}/../include")
include(package/library/orthofit.cmake)
