sardetection_library(Numerics PRIVATE hwy::hwy)
sardetection_library(Ground PUBLIC SARDetectionNumerics ${SARDetection_LIBRARIES})
sardetection_library(Pipeline PUBLIC SARDetectionGround PRIVATE hwy::hwy)
sardetection_library(Objects PUBLIC SARDetectionPipeline)
sardetection_library(Mixture PUBLIC SARDetectionPipeline)
sardetection_library(Interferometry PUBLIC SARDetectionPipeline PRIVATE hwy::hwy)
sardetection_library(Change PUBLIC SARDetectionPipeline)
sardetection_library(Temporal PUBLIC SARDetectionPipeline PRIVATE hwy::hwy)
sardetection_library(Resolvability PUBLIC SARDetectionPipeline)
sardetection_library(Classical PUBLIC SARDetectionPipeline)
sardetection_library(Simulation PUBLIC SARDetectionPipeline)
sardetection_library(Evaluation PUBLIC SARDetectionObjects
  PRIVATE SARDetectionChange SARDetectionClassical SARDetectionInterferometry)

# The installed library shows the functions of its one header, and nothing of the modules behind it.
add_library(SARDetectionLibrary SHARED Library/src/otbSARDetection.cxx)
set_target_properties(SARDetectionLibrary PROPERTIES OUTPUT_NAME SARDetection EXPORT_NAME SARDetection SOVERSION 1)
target_compile_features(SARDetectionLibrary PUBLIC cxx_std_17)
target_include_directories(SARDetectionLibrary PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/Library/include> $<INSTALL_INTERFACE:include>)
target_link_libraries(SARDetectionLibrary PRIVATE SARDetectionChange SARDetectionClassical SARDetectionInterferometry
  SARDetectionMixture SARDetectionResolvability SARDetectionTemporal)
target_link_options(SARDetectionLibrary PRIVATE LINKER:--exclude-libs,ALL)
