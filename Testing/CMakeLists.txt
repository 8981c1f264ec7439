find_package(GTest REQUIRED)
include(GoogleTest)

# Each folder of C++ tests is one program, which links its own module alone. Its tests have the module's name as a label.
add_custom_target(SARDetectionTests)
add_library(SARDetectionCompatibility ALIAS SARDetectionLibrary)
file(GLOB_RECURSE folders CONFIGURE_DEPENDS *Test.cxx)
list(TRANSFORM folders REPLACE "/[^/]*$" "")
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  get_filename_component(module ${folder} NAME)
  set(program SARDetection${module}Tests)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*Test.cxx)
  add_executable(${program} ${sources})
  sardetection_unify(${program})
  target_include_directories(${program} PRIVATE Support)
  target_link_libraries(${program} PRIVATE SARDetection${module} hwy::hwy GTest::gtest_main)
  gtest_discover_tests(${program} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
    PROPERTIES LABELS ${module} ENVIRONMENT SARDETECTION_DATA=${SARDetection_DATA_DIR})
  add_dependencies(SARDetectionTests ${program})
endforeach()
target_link_libraries(SARDetectionLibraryTests PRIVATE SARDetectionStatistics)
target_link_libraries(SARDetectionPhaseHistoryTests PRIVATE PkgConfig::Matio)
target_link_libraries(SARDetectionCompatibilityTests PRIVATE ${SARDetection_LIBRARIES})
target_compile_definitions(SARDetectionApplicationsTests PRIVATE
  APPLICATION_FOLDER="$<TARGET_FILE_DIR:otbapp_SARGMMDetection>")
add_dependencies(SARDetectionApplicationsTests otbapp_SARGMMDetection otbapp_SARSimulation
  otbapp_SARBackProjection otbapp_SARIMPDetection otbapp_SARChangeDetection)

# Declared here so that the lint sees them. Tests build them against an installation.
add_library(SARDetectionExample OBJECT EXCLUDE_FROM_ALL ../docs/example/find-ships.cxx
  ../docs/example/plugin/otbSARPowerLawDetection.cxx)
target_link_libraries(SARDetectionExample PRIVATE SARDetectionLibrary ${SARDetection_LIBRARIES})

# Debian's Python modules belong to the system's interpreter, which may not be the first on the PATH.
find_program(SARDetection_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB application_tests CONFIGURE_DEPENDS Applications/test_*.py Compatibility/test_*.py)
foreach(file IN LISTS application_tests)
  get_filename_component(name ${file} NAME_WE)
  add_test(NAME ${name} COMMAND ${SARDetection_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${file})
  set_tests_properties(${name} PROPERTIES COST 10
    ENVIRONMENT "SARDETECTION_BUILD=${CMAKE_BINARY_DIR};SARDETECTION_DATA=${SARDetection_DATA_DIR}")
  # Its labels are the modules that it tests in depth. Tests of every application at once have none.
  file(STRINGS ${file} labels REGEX "^# Modules: ")
  string(REGEX MATCHALL "[A-Za-z]+" labels "${labels}")
  list(REMOVE_ITEM labels Modules)
  set_tests_properties(${name} PROPERTIES LABELS "${labels}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
endforeach()
# The longest starts first, and the short library tests come last.
set_tests_properties(test_real_data PROPERTIES COST 100)
if(NOT SARDetection_DATA_DIR)
  set_tests_properties(test_real_data test_real_echoes test_real_formats test_real_sentinel test_real_ships
    PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED")
endif()

find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_executable(SARDetectionBenchmarks EXCLUDE_FROM_ALL Benchmarks/otbSARKernelsBenchmark.cxx)
  target_link_libraries(SARDetectionBenchmarks PRIVATE SARDetectionObjects SARDetectionTemporal
    benchmark::benchmark_main)
endif()
add_executable(SARDetectionPlainProjection EXCLUDE_FROM_ALL Benchmarks/otbSARPlainProjection.cxx)
