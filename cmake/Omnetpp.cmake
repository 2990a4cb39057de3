# Finds OMNeT++ and builds the plugin for `load-libs`.

set(inhomog_has_omnetpp FALSE)
if(NOT INHOMOG_OMNETPP)
  message(STATUS "inhomog: the OMNeT++ plugin is switched off")
  return()
endif()

if(INHOMOG_OMNETPP_ROOT)
  set(where PATHS "${INHOMOG_OMNETPP_ROOT}/bin" NO_DEFAULT_PATH)
else()
  set(where)
endif()
find_program(inhomog_opp_run NAMES opp_run_release opp_run ${where} NO_CACHE)
if(inhomog_opp_run)
  file(REAL_PATH "${inhomog_opp_run}" inhomog_opp_run)
  cmake_path(SET omnetpp_root NORMALIZE "${inhomog_opp_run}/../..")
endif()
if(NOT inhomog_opp_run OR NOT EXISTS "${omnetpp_root}include/omnetpp.h")
  set(advice "OMNeT++ was not found. Source its setenv, or set INHOMOG_OMNETPP_ROOT")
  if(INHOMOG_OMNETPP_ROOT OR NOT INHOMOG_OMNETPP STREQUAL AUTO)
    message(FATAL_ERROR "inhomog: ${advice} to a folder with bin/opp_run and include/omnetpp.h.")
  endif()
  message(STATUS "inhomog: building without the OMNeT++ plugin: ${advice}")
  return()
endif()
message(STATUS "inhomog: building the OMNeT++ plugin for ${omnetpp_root}")
set(inhomog_has_omnetpp TRUE)

# Not linked to the kernel: it takes those symbols from the simulation that loads it. Linking the
# release kernel would bring a second one into a debug run.
add_library(inhomog_omnetpp MODULE cpp/omnetpp/plugin.cc cpp/omnetpp/placement.cc)
set_target_properties(inhomog_omnetpp PROPERTIES OUTPUT_NAME inhomog-omnetpp)
target_include_directories(inhomog_omnetpp SYSTEM PRIVATE "${omnetpp_root}include")
target_link_libraries(inhomog_omnetpp PRIVATE inhomog::inhomog)

# A debug run adds _dbg to the name of a library that it loads. The same plugin serves it.
set(inhomog_omnetpp_debug "${inhomog_libdir}/libinhomog-omnetpp_dbg.so")
file(CREATE_LINK libinhomog-omnetpp.so "${inhomog_omnetpp_debug}" SYMBOLIC)
