# An outside project. The package tests copy it, with two examples, to a folder of its own.
cmake_minimum_required(VERSION 3.21)
project(consumer C CXX)

if(INHOMOG_URL)
  include(FetchContent)
  FetchContent_Declare(inhomog GIT_REPOSITORY ${INHOMOG_URL} GIT_TAG main)
  FetchContent_MakeAvailable(inhomog)
else()
  find_package(inhomog 1 REQUIRED)
endif()

add_executable(layout layout.c)
target_link_libraries(layout PRIVATE inhomog::inhomog)

add_executable(layout-static layout.c)
target_link_libraries(layout-static PRIVATE inhomog::static)

add_library(plugin SHARED layout.c)
target_link_libraries(plugin PRIVATE inhomog::static)

if(TARGET inhomog::ns3)
  add_executable(scenario inhomog-layout.cc)
  target_link_libraries(scenario PRIVATE inhomog::ns3)

  add_executable(scenario-static inhomog-layout.cc)
  target_link_libraries(scenario-static PRIVATE inhomog::ns3_static)
endif()
