# Compiler settings, and the function that declares a module.

# After find_package(OTB), which sets the standard to 14.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# A static library need not wait for those that it uses.
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)

find_program(SARDetection_CCACHE ccache)
if(SARDetection_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # The first setting lets it cache what uses a precompiled header. The second spares each miss a run of the preprocessor.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros CCACHE_DEPEND=1 ${SARDetection_CCACHE})
endif()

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

# Most of the time to compile goes into these headers. clang-tidy reads the sources without them, and so finds a missing
# #include.
if(NOT OTB_SOURCE_DIR)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/precompiled.cxx CONTENT "")
  add_library(SARDetectionPrecompiled OBJECT ${PROJECT_BINARY_DIR}/precompiled.cxx)
  target_link_libraries(SARDetectionPrecompiled PRIVATE ${SARDetection_LIBRARIES})
  target_precompile_headers(SARDetectionPrecompiled PRIVATE <otbImage.h> <otbVectorImage.h> <otbWrapperApplication.h>
    <otbWrapperApplicationFactory.h> <gdal_priv.h> <ogrsf_frmts.h> <boost/algorithm/string.hpp> <filesystem> <optional>
    <random> <variant>)
endif()

# Compiles a target's sources as one unit, on the precompiled headers. Highway includes a kernel's file again for each
# instruction set, so that one stays alone.
function(sardetection_unify target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  if(TARGET SARDetectionPrecompiled)
    target_precompile_headers(${target} REUSE_FROM SARDetectionPrecompiled)
    # A program would get -fPIE, with which GCC refuses headers that were compiled for a library.
    target_compile_options(${target} PRIVATE -fPIC)
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
  endif()
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} dispatch REGEX "foreach_target")
    if(dispatch)
      set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
    endif()
  endforeach()
endfunction()

# sardetection_module(GROUP/NAME [STATIC] USED_MODULE...)
# Declares the target SARDetection<NAME> from its src/ and include/. It sees the headers of the modules that it uses, and
# of those that they use. They must be declared before it, and a method may not use another.
#
# Its code, the target SARDetection<NAME>Code, goes into the shared library. With STATIC it goes into the applications
# that use it instead, so that the others do not load what it needs.
function(sardetection_module folder)
  cmake_parse_arguments(ARG STATIC "" "" ${ARGN})
  get_filename_component(name ${folder} NAME)
  get_filename_component(group ${folder} DIRECTORY)
  set(code SARDetection${name}Code)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/src/*.cxx)
  if(ARG_STATIC)
    add_library(${code} STATIC ${sources})
    target_link_libraries(${code} PUBLIC SARDetectionLibrary)
    add_library(SARDetection${name} ALIAS ${code})
  else()
    sardetection_library_part(${name} ${sources})
  endif()
  set_target_properties(${code} PROPERTIES FOLDER ${group})
  # Highway includes a kernel's source file again, by name, for each instruction set.
  target_include_directories(${code} PUBLIC ${folder}/include PRIVATE ${folder}/src)
  target_link_libraries(${code} PUBLIC ${SARDetection_LIBRARIES} PRIVATE hwy::hwy)
  foreach(used IN LISTS ARG_UNPARSED_ARGUMENTS)
    if(NOT TARGET SARDetection${used})
      message(FATAL_ERROR "${folder} uses ${used}, which is not declared above it.")
    endif()
    get_target_property(used_group SARDetection${used}Code FOLDER)
    if(group STREQUAL Methods AND used_group STREQUAL Methods)
      message(FATAL_ERROR "${folder} uses the method ${used}. Move what they share into the framework.")
    endif()
    if(ARG_STATIC)
      target_link_libraries(${code} PUBLIC SARDetection${used})
    else()
      target_link_libraries(${code} PUBLIC SARDetection${used}Code)
    endif()
  endforeach()
  sardetection_unify(${code})
endfunction()

# sardetection_library_part(NAME SOURCE...)
# Compiles SARDetection<NAME>Code into the shared library. SARDetection<NAME> gives that library with the part's headers.
function(sardetection_library_part name)
  set(code SARDetection${name}Code)
  add_library(${code} OBJECT ${ARGN})
  target_compile_options(${code} PRIVATE -fno-semantic-interposition)
  target_link_libraries(SARDetectionLibrary PRIVATE ${code})
  add_library(SARDetection${name} INTERFACE)
  target_include_directories(SARDetection${name} INTERFACE $<TARGET_PROPERTY:${code},INTERFACE_INCLUDE_DIRECTORIES>)
  target_link_libraries(SARDetection${name} INTERFACE SARDetectionLibrary ${SARDetection_LIBRARIES})
endfunction()
