# The targets that users link. The build and the installed package both define them here, so that
# FetchContent and find_package give the same.

# What Rust's standard library needs from the system.
set(INHOMOG_STATIC_LIBS -lgcc_s -lutil -lrt -lpthread -lm -ldl -lc)

# Defines inhomog::inhomog and inhomog::static. ARGN is empty or GLOBAL.
function(inhomog_library_targets libdir includes version)
  add_library(inhomog::inhomog SHARED IMPORTED ${ARGN})
  set_target_properties(inhomog::inhomog PROPERTIES
    IMPORTED_LOCATION "${libdir}/libinhomog.so.${version}"
    IMPORTED_SONAME libinhomog.so.1)

  add_library(inhomog::static STATIC IMPORTED ${ARGN})
  set_target_properties(inhomog::static PROPERTIES
    IMPORTED_LOCATION "${libdir}/libinhomog.a"
    INTERFACE_LINK_LIBRARIES "${INHOMOG_STATIC_LIBS}"
    # Otherwise a shared object that links the archive exports all of Rust's symbols.
    INTERFACE_LINK_OPTIONS "LINKER:--exclude-libs,libinhomog.a")

  set_target_properties(inhomog::inhomog inhomog::static PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${includes}"
    INTERFACE_COMPILE_FEATURES "$<$<BOOL:${CMAKE_CXX_COMPILER_LOADED}>:cxx_std_17>")
endfunction()

# Defines inhomog::ns3 and inhomog::ns3_static. ARGN is empty or GLOBAL.
#
# A scenario may name the allocator only in a string. The linker then sees no use for the module and
# drops it, so each target names its file in one flag that nothing can reorder.
function(inhomog_ns3_targets libdir includes ns3_libraries standard)
  set(shared "${libdir}/libinhomog-ns3.so")
  add_library(inhomog::ns3 INTERFACE IMPORTED ${ARGN})
  set_target_properties(inhomog::ns3 PROPERTIES
    INTERFACE_LINK_OPTIONS "-Wl,--push-state,--no-as-needed,${shared},--pop-state"
    INTERFACE_LINK_LIBRARIES "${shared};inhomog::inhomog;${ns3_libraries}")

  set(static "${libdir}/libinhomog-ns3.a")
  add_library(inhomog::ns3_static INTERFACE IMPORTED ${ARGN})
  set_target_properties(inhomog::ns3_static PROPERTIES
    INTERFACE_LINK_OPTIONS "-Wl,--push-state,--whole-archive,${static},--pop-state"
    INTERFACE_LINK_LIBRARIES "${static};inhomog::static;${ns3_libraries}")

  set_target_properties(inhomog::ns3 inhomog::ns3_static PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${includes}"
    INTERFACE_COMPILE_FEATURES cxx_std_${standard})
endfunction()
