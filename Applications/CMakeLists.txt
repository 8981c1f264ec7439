file(GLOB common_sources CONFIGURE_DEPENDS Common/*.cxx)
add_library(SARDetectionApplications STATIC ${common_sources})
target_include_directories(SARDetectionApplications PUBLIC Common)
target_link_libraries(SARDetectionApplications PUBLIC SARDetectionRegistration SARDetectionReport)
sardetection_unify(SARDetectionApplications)

add_library(SARDetectionFrames STATIC Frames/otbSARFrameFiles.cxx Frames/otbSARFrameSequence.cxx)
target_include_directories(SARDetectionFrames PUBLIC Frames)
target_link_libraries(SARDetectionFrames PUBLIC SARDetectionApplications SARDetectionVideo)
sardetection_unify(SARDetectionFrames)

# sardetection_application(NAME MODULES module... [OPTIONS name...])
# OPTIONS names the files of Options/ that it needs: those that use a method, and so cannot be in Common/.
function(sardetection_application name)
  cmake_parse_arguments(ARG "" "" "MODULES;OPTIONS" ${ARGN})
  list(TRANSFORM ARG_MODULES PREPEND SARDetection)
  list(TRANSFORM ARG_OPTIONS REPLACE ".+" "Options/otbSAR\\0Options.cxx")
  otb_create_application(NAME ${name} SOURCES otb${name}.cxx ${ARG_OPTIONS}
    LINK_LIBRARIES SARDetectionApplications ${ARG_MODULES})
  target_include_directories(otbapp_${name} PRIVATE Options)
  sardetection_unify(otbapp_${name})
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

sardetection_application(SARGMMDetection MODULES Mixture Polarisation OPTIONS Mixture Polarisation)
sardetection_application(SARShipDetection MODULES Polarisation Ships OPTIONS Mixture Polarisation)
target_sources(otbapp_SARShipDetection PRIVATE Ships/otbSARShipRun.cxx Ships/otbSARSwathSearch.cxx)
target_include_directories(otbapp_SARShipDetection PRIVATE Ships)
sardetection_application(SARIMPMetric MODULES Interferometry)
sardetection_application(SARIMPDetection MODULES Interferometry)
sardetection_application(SARChangeDetection MODULES Change)
sardetection_application(SARTemporalDetection MODULES Frames Temporal Tracking)
target_sources(otbapp_SARTemporalDetection PRIVATE Frames/otbSARTrackRun.cxx)
sardetection_application(SARRegistration MODULES Frames)
sardetection_application(SARSubapertures MODULES Temporal)
sardetection_application(SARResolvability MODULES Resolvability)
sardetection_application(SARCFARDetection MODULES Classical Polarisation OPTIONS Polarisation)
sardetection_application(SARClutterFit MODULES Evaluation)
sardetection_application(SARDetectionScore MODULES Evaluation)
sardetection_application(SARSimulation MODULES Simulation OPTIONS Sea Simulation)

# For the build tree alone: installed, they would hide OTB's own.
if(NOT OTB_SOURCE_DIR)
  sardetection_launcher(otbcli otbApplicationLauncherCommandLine)
  sardetection_launcher(otbgui otbgui)
endif()
