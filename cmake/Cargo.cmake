# Builds the Rust library and the command, and lays them out in lib/ and bin/ as they install.

file(STRINGS "${PROJECT_SOURCE_DIR}/Cargo.toml" rust_line REGEX "^rust-version = ")
string(REGEX MATCH "[0-9.]+" minimum_rust "${rust_line}")
find_program(INHOMOG_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT INHOMOG_CARGO)
  message(FATAL_ERROR "inhomog needs Rust ${minimum_rust} or later, and cargo was not found. "
                      "Install Rust with rustup, or set INHOMOG_CARGO.")
endif()
execute_process(COMMAND "${INHOMOG_CARGO}" --version WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
                OUTPUT_VARIABLE cargo_says COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" cargo_version "${cargo_says}")
if(cargo_version VERSION_LESS minimum_rust)
  message(FATAL_ERROR "inhomog needs Rust ${minimum_rust} or later, but ${INHOMOG_CARGO} is "
                      "${cargo_version}. Run `rustup update`, or install Rust with rustup.")
endif()

string(REGEX REPLACE "^dev$" debug profile_folder "${INHOMOG_CARGO_PROFILE}")
set(built "${INHOMOG_CARGO_TARGET_DIR}/${profile_folder}")
set(inhomog_libdir "${PROJECT_BINARY_DIR}/lib")
set(inhomog_shared "${inhomog_libdir}/libinhomog.so.${PROJECT_VERSION}")
set(inhomog_command "${PROJECT_BINARY_DIR}/bin/inhomog")
file(MAKE_DIRECTORY "${inhomog_libdir}" "${PROJECT_BINARY_DIR}/bin")
file(CREATE_LINK libinhomog.so.${PROJECT_VERSION} "${inhomog_libdir}/libinhomog.so.1" SYMBOLIC)
file(CREATE_LINK libinhomog.so.1 "${inhomog_libdir}/libinhomog.so" SYMBOLIC)

set(copy "${CMAKE_COMMAND}" -E copy_if_different)
set(cargo_selection --lib --features formats,pictures)
set(command_step)
if(INHOMOG_COMMAND)
  list(APPEND cargo_selection --bin inhomog --features cli)
  set(command_step COMMAND ${copy} "${built}/inhomog" "${inhomog_command}"
                   BYPRODUCTS "${inhomog_command}")
endif()

# Always run: cargo knows best what is stale, and unchanged files cause no relinking.
add_custom_target(inhomog_cargo ALL
  COMMAND "${INHOMOG_CARGO}" build --locked ${cargo_selection}
          --profile ${INHOMOG_CARGO_PROFILE} --target-dir "${INHOMOG_CARGO_TARGET_DIR}"
  COMMAND ${copy} "${built}/libinhomog.so" "${inhomog_shared}"
  COMMAND ${copy} "${built}/libinhomog.a" "${inhomog_libdir}/libinhomog.a"
  ${command_step}
  BYPRODUCTS "${inhomog_shared}" "${inhomog_libdir}/libinhomog.a"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

inhomog_library_targets("${inhomog_libdir}"
  "${PROJECT_SOURCE_DIR}/include;${PROJECT_SOURCE_DIR}/cpp" ${PROJECT_VERSION} GLOBAL)
add_dependencies(inhomog::inhomog inhomog_cargo)
add_dependencies(inhomog::static inhomog_cargo)
