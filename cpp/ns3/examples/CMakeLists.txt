# The examples inside an ns-3 source tree, which leaves out those whose modules are not enabled.

build_lib_example(
  NAME inhomog-layout
  SOURCE_FILES inhomog-layout.cc
  LIBRARIES_TO_LINK ${libinhomog}
)

build_lib_example(
  NAME inhomog-walk
  SOURCE_FILES inhomog-walk.cc
  LIBRARIES_TO_LINK ${libinhomog}
)

build_lib_example(
  NAME inhomog-waypoint
  SOURCE_FILES inhomog-waypoint.cc
  LIBRARIES_TO_LINK ${libinhomog}
)

build_lib_example(
  NAME inhomog-adhoc
  SOURCE_FILES inhomog-adhoc.cc
  LIBRARIES_TO_LINK ${libinhomog} ${libaodv} ${libapplications} ${libinternet} ${libwifi}
)

build_lib_example(
  NAME inhomog-lte
  SOURCE_FILES inhomog-lte.cc
  LIBRARIES_TO_LINK ${libinhomog} ${liblte}
)

if(${ENABLE_MPI})
  build_lib_example(
    NAME inhomog-mpi
    SOURCE_FILES inhomog-mpi.cc
    LIBRARIES_TO_LINK ${libinhomog} ${libmpi} ${libpoint-to-point} ${MPI_CXX_LIBRARIES}
  )
endif()
