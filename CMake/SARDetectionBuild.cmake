# Compiler settings, and the function that declares a library of this project.

# After find_package(OTB), which sets the standard to 14.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# A static library need not wait for those that it uses.
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)

# Warnings from the headers of OTB, ITK and GDAL are not ours to mend.
get_directory_property(dependency_includes INCLUDE_DIRECTORIES)
include_directories(SYSTEM ${dependency_includes})

# A contracted multiply-add rounds differently, and the compiler may contract one copy of a loop and not another.
add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off)
# Nothing reads errno or floating-point flags after arithmetic. Without them, plain loops vectorise; no value changes.
add_compile_options(-fno-math-errno -fno-trapping-math)
if(SARDetection_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -Og -g1 -D_GLIBCXX_ASSERTIONS)
  add_link_options(${sanitizers})
endif()
if(SARDetection_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()

# Compiles a target's sources as one unit, since most of the time goes into the headers that they share. Highway includes
# a kernel's file again for each instruction set, so that one stays alone.
function(sardetection_unify target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} dispatch REGEX "foreach_target")
    if(dispatch)
      set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
  endforeach()
endfunction()

# Declares the static library SARDetection<name> from <name>/src, with its headers in <name>/include.
function(sardetection_library name)
  cmake_parse_arguments(ARG "" "" "PUBLIC;PRIVATE" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS ${name}/src/*.cxx)
  add_library(SARDetection${name} STATIC ${sources})
  # Highway includes a kernel's source file again, by name, for each instruction set.
  target_include_directories(SARDetection${name} PUBLIC ${name}/include PRIVATE ${name}/src)
  target_link_libraries(SARDetection${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  sardetection_unify(SARDetection${name})
endfunction()

# Writes a script that starts one of OTB's programs, such as "otbgui SARSimulation", with our applications in reach.
function(sardetection_launcher name command)
  configure_file(${SARDetection_SOURCE_DIR}/CMake/application.sh.in ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${name} @ONLY)
endfunction()
