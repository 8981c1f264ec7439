file(GLOB common_sources CONFIGURE_DEPENDS Common/*.cxx)
add_library(SARDetectionCommon STATIC ${common_sources})
target_include_directories(SARDetectionCommon PUBLIC Common)
target_link_libraries(SARDetectionCommon PUBLIC SARDetectionObjects)

function(sardetection_application name library)
  otb_create_application(NAME ${name} SOURCES otb${name}.cxx LINK_LIBRARIES SARDetectionCommon ${library})
  # A plugin exports its entry point alone: it loads faster, and shares no state with another.
  target_link_options(otbapp_${name} PRIVATE LINKER:--exclude-libs,ALL)
endfunction()

sardetection_application(SARGMMDetection SARDetectionMixture)
sardetection_application(SARIMPMetric SARDetectionInterferometry)
sardetection_application(SARIMPDetection SARDetectionInterferometry)
sardetection_application(SARChangeDetection SARDetectionChange)
sardetection_application(SARTemporalDetection SARDetectionTemporal)
sardetection_application(SARSubapertures SARDetectionTemporal)
sardetection_application(SARResolvability SARDetectionResolvability)
sardetection_application(SARSimulation SARDetectionSimulation)
target_sources(otbapp_SARSimulation PRIVATE Simulation/otbSARSimulationOptions.cxx)
target_include_directories(otbapp_SARSimulation PRIVATE Simulation)

# The generated otbcli_<name> and otbgui_<name> prefer a launcher in their own folder. These find our applications.
if(NOT OTB_SOURCE_DIR)
  foreach(launcher otbcli otbgui)
    configure_file(../CMake/launcher.sh.in ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${launcher} @ONLY)
  endforeach()
endif()
