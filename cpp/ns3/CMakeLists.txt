# This folder as an ns-3 module: copy or link it to contrib/inhomog.
# It needs the installed library, found through CMAKE_PREFIX_PATH or inhomog_DIR.

find_package(inhomog 1 CONFIG QUIET)
if(NOT inhomog_FOUND)
  message(
    FATAL_ERROR
      "contrib/inhomog needs the inhomog library. Install it, and if its prefix is not a usual "
      "one, configure with: ./ns3 configure -- -DCMAKE_PREFIX_PATH=PREFIX")
endif()

# ns-3 passes libraries on to other folders by path, where imported targets are not visible.
get_target_property(inhomog_file inhomog::inhomog IMPORTED_LOCATION)
get_target_property(inhomog_headers inhomog::inhomog INTERFACE_INCLUDE_DIRECTORIES)
include_directories(${inhomog_headers})

build_lib(
  LIBNAME inhomog
  SOURCE_FILES
    helper/inhomog-helper.cc
    helper/inhomog-walk-helper.cc
    model/inhomog-ledger.cc
    model/inhomog-position-allocator-attributes.cc
    model/inhomog-position-allocator-checks.cc
    model/inhomog-position-allocator.cc
    model/inhomog-waypoints.cc
  HEADER_FILES
    helper/inhomog-helper.h
    helper/inhomog-walk-helper.h
    model/inhomog-position-allocator.h
  LIBRARIES_TO_LINK ${libcore} ${libnetwork} ${libmobility} ${inhomog_file}
  TEST_SOURCES test/inhomog-test-suite.cc
)
target_include_directories(${libinhomog} INTERFACE $<BUILD_INTERFACE:${inhomog_headers}>)
