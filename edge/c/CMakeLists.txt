# Written by sclair export --firmware. Delete this line to keep your changes at the next export.
# add_subdirectory(this folder), then link `sclair`, or `sclair_micro` to have the model run too.
# For that, set SCLAIR_TFLITE_MICRO to your TFLite Micro target, which must carry its include paths.
cmake_minimum_required(VERSION 3.13)
project(sclair C)

file(GLOB sources CONFIGURE_DEPENDS sclair*.c)
add_library(sclair STATIC ${sources})
target_compile_features(sclair PUBLIC c_std_99)
target_include_directories(sclair PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
if(NOT MSVC)
  target_link_libraries(sclair PUBLIC m)
  target_compile_options(sclair PRIVATE -ffp-contract=off) # so that it rounds as Python does
endif()

if(SCLAIR_TFLITE_MICRO)
  enable_language(CXX)
  add_library(sclair_micro STATIC sclair_micro.cpp)
  target_link_libraries(sclair_micro PUBLIC sclair ${SCLAIR_TFLITE_MICRO})
endif()
