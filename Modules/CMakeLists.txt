# A module uses only those above it. docs/development.md has the diagram.
sardetection_module(Framework/Core)
sardetection_module(Framework/Statistics Core)
sardetection_module(Framework/Windows Statistics)
sardetection_module(Framework/Ground Windows)
sardetection_module(Framework/IO Ground)
sardetection_module(Framework/Products IO)
target_link_libraries(SARDetectionProducts PRIVATE PkgConfig::Zip)
sardetection_module(Framework/Radiometry Products)
sardetection_module(Framework/Registration Ground)
sardetection_module(Framework/CFAR Radiometry)
sardetection_module(Framework/Objects CFAR)
sardetection_module(Framework/Report Objects)

sardetection_module(Methods/Mixture CFAR)
sardetection_module(Methods/Interferometry CFAR)
sardetection_module(Methods/Change CFAR Registration)
sardetection_module(Methods/Temporal CFAR Registration)
sardetection_module(Methods/Resolvability Report)
sardetection_module(Methods/Classical CFAR)

sardetection_module(Tools/Polarisation Mixture)
sardetection_module(Tools/Ships Objects)
target_link_libraries(SARDetectionShips PUBLIC opencv_core opencv_imgproc)
sardetection_module(Tools/Simulation Products)
sardetection_module(Tools/Evaluation Report Change Classical Interferometry Mixture)

# The installed library shows the functions of its one header, and nothing of the modules behind it.
add_library(SARDetectionLibrary SHARED Library/src/otbSARDetection.cxx)
set_target_properties(SARDetectionLibrary PROPERTIES OUTPUT_NAME SARDetection EXPORT_NAME SARDetection SOVERSION 1)
target_compile_features(SARDetectionLibrary PUBLIC cxx_std_17)
target_include_directories(SARDetectionLibrary PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/Library/include> $<INSTALL_INTERFACE:include>)
target_link_libraries(SARDetectionLibrary PRIVATE SARDetectionChange SARDetectionClassical SARDetectionInterferometry
  SARDetectionMixture SARDetectionResolvability SARDetectionTemporal)
sardetection_unify(SARDetectionLibrary)
target_link_options(SARDetectionLibrary PRIVATE LINKER:--exclude-libs,ALL)
