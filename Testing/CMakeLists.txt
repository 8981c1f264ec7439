find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB unit_tests CONFIGURE_DEPENDS */*Test.cxx)
add_executable(SARDetectionTests ${unit_tests})
sardetection_unify(SARDetectionTests)
target_include_directories(SARDetectionTests PRIVATE Support)
target_link_libraries(SARDetectionTests PRIVATE SARDetectionCommon SARDetectionMixture SARDetectionInterferometry
  SARDetectionChange SARDetectionClassical
  SARDetectionResolvability SARDetectionTemporal SARDetectionLibrary hwy::hwy GTest::gtest_main)
target_compile_definitions(SARDetectionTests PRIVATE
  APPLICATION_FOLDER="$<TARGET_FILE_DIR:otbapp_SARGMMDetection>")
add_dependencies(SARDetectionTests otbapp_SARGMMDetection otbapp_SARSimulation)
gtest_discover_tests(SARDetectionTests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)

# Compiled here so that the warnings and the lint see it. A test builds it against an installation.
add_library(SARDetectionExample OBJECT EXCLUDE_FROM_ALL ../docs/example/find-ships.cxx)
target_link_libraries(SARDetectionExample PRIVATE SARDetectionLibrary)

# Debian's Python modules belong to the system's interpreter, which may not be the first on the PATH.
find_program(SARDetection_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB application_tests CONFIGURE_DEPENDS Applications/test_*.py)
foreach(file IN LISTS application_tests)
  get_filename_component(name ${file} NAME_WE)
  add_test(NAME ${name} COMMAND ${SARDetection_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${file})
  set_tests_properties(${name} PROPERTIES COST 10
    ENVIRONMENT "SARDETECTION_BUILD=${CMAKE_BINARY_DIR};SARDETECTION_DATA=${SARDetection_DATA_DIR}")
endforeach()
# The longest starts first, and the short library tests come last.
set_tests_properties(test_real_data PROPERTIES COST 100)
if(NOT SARDetection_DATA_DIR)
  set_tests_properties(test_real_data PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED")
endif()

find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_executable(SARDetectionBenchmarks EXCLUDE_FROM_ALL Benchmarks/otbSARKernelsBenchmark.cxx)
  target_link_libraries(SARDetectionBenchmarks PRIVATE SARDetectionLibrary SARDetectionObjects SARDetectionTemporal
    benchmark::benchmark_main)
endif()
