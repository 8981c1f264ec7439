file(GLOB common_sources CONFIGURE_DEPENDS Common/*.cxx)
add_library(SARDetectionApplications STATIC ${common_sources})
target_include_directories(SARDetectionApplications PUBLIC Common)
target_link_libraries(SARDetectionApplications PUBLIC SARDetectionReport SARDetectionPolarisation)
sardetection_unify(SARDetectionApplications)

function(sardetection_application name library)
  otb_create_application(NAME ${name} SOURCES otb${name}.cxx LINK_LIBRARIES SARDetectionApplications ${library})
  # A plugin exports its entry point alone: it loads faster, and shares no state with another.
  target_link_options(otbapp_${name} PRIVATE LINKER:--exclude-libs,ALL)
  set_property(GLOBAL APPEND PROPERTY SARDetection_APPLICATIONS ${name})
  # These replace OTB's scripts, which find no plugin outside OTB's own prefix.
  if(NOT OTB_SOURCE_DIR)
    # OTB's otbcli script would stay between the caller and the run, and not pass a signal on.
    sardetection_launcher(otbcli_${name} "otbApplicationLauncherCommandLine ${name}")
    sardetection_launcher(otbgui_${name} "otbgui ${name}")
  endif()
endfunction()

sardetection_application(SARGMMDetection SARDetectionMixture)
sardetection_application(SARIMPMetric SARDetectionInterferometry)
sardetection_application(SARIMPDetection SARDetectionInterferometry)
sardetection_application(SARChangeDetection SARDetectionChange)
sardetection_application(SARTemporalDetection SARDetectionTemporal)
sardetection_application(SARSubapertures SARDetectionTemporal)
sardetection_application(SARResolvability SARDetectionResolvability)
sardetection_application(SARCFARDetection SARDetectionClassical)
sardetection_application(SARClutterFit SARDetectionEvaluation)
sardetection_application(SARDetectionScore SARDetectionEvaluation)
sardetection_application(SARSimulation SARDetectionSimulation)
target_sources(otbapp_SARSimulation PRIVATE Simulation/otbSARSimulationOptions.cxx)
target_include_directories(otbapp_SARSimulation PRIVATE Simulation)

# For the build tree alone: installed, they would hide OTB's own.
if(NOT OTB_SOURCE_DIR)
  sardetection_launcher(otbcli otbApplicationLauncherCommandLine)
  sardetection_launcher(otbgui otbgui)
endif()
