# Compiler settings, and the function that declares a library of this project.

# After find_package(OTB), which sets the standard to 14.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# Warnings from the headers of OTB, ITK and GDAL are not ours to mend.
get_directory_property(dependency_includes INCLUDE_DIRECTORIES)
include_directories(SYSTEM ${dependency_includes})

# A contracted multiply-add rounds differently, and the compiler may contract one copy of a loop and not another.
add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off)
# Nothing reads errno or floating-point flags after arithmetic. Without them, plain loops vectorise; no value changes.
add_compile_options(-fno-math-errno -fno-trapping-math)
if(SARDetection_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()

# Declares the static library SARDetection<name> from <name>/src, with its headers in <name>/include.
function(sardetection_library name)
  cmake_parse_arguments(ARG "" "" "PUBLIC;PRIVATE" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS ${name}/src/*.cxx)
  add_library(SARDetection${name} STATIC ${sources})
  # Highway includes a kernel's source file again, by name, for each instruction set.
  target_include_directories(SARDetection${name} PUBLIC ${name}/include PRIVATE ${name}/src)
  target_link_libraries(SARDetection${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
endfunction()

# Writes a script that starts one of OTB's programs, such as "otbcli SARSimulation", with our applications in reach.
function(sardetection_launcher name command)
  configure_file(${SARDetection_SOURCE_DIR}/CMake/application.sh.in ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${name} @ONLY)
endfunction()
