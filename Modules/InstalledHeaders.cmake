# What is listed here is kept in every later release. Each name stands for otbSAR<name>.h.
set(names
  # The detectors in one call each
  Detection
  # Pixels, errors and the base of all filters
  Error Findings FindingsSource Images Memory Plane Scene SceneFilter Scores SettingsPrinter Threads
  # The bases of the detectors
  AmplitudeDetector CFARImageFilter Decisions ObjectAttributes Ring
  # For plug-ins
  DetectorApplication Help StatisticDetector
  # The methods
  GMMDetectionImageFilter CombinedDetectionImageFilter
  CFARMethod ClassicalCFARImageFilter
  ChannelsFilter IMPDetectionImageFilter IMPMetricImageFilter MoverChoices
  AreaChangeImageFilter ChangeDetectionImageFilter DifferenceLaw MedianReferenceImageFilter PassesFilter
  FramesFilter KernelSettings SubaperturesImageFilter TemporalDetectionImageFilter TemporalKernelImageFilter
  DipRule ResolvabilityImageFilter
  BackProjectionImageFilter ImagingSettings
)

# The build tree has them in one folder too, so that what links the library alone sees no other header.
set(folder ${PROJECT_BINARY_DIR}/include/SARDetection)
file(GLOB_RECURSE all_headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/Modules/*.h ${PROJECT_SOURCE_DIR}/Applications/*.h)
file(REMOVE_RECURSE ${folder})
file(MAKE_DIRECTORY ${folder})
foreach(name IN LISTS names)
  set(header ${all_headers})
  list(FILTER header INCLUDE REGEX "/otbSAR${name}\\.h$")
  file(CREATE_LINK ${header} ${folder}/otbSAR${name}.h SYMBOLIC)
  if(NOT OTB_SOURCE_DIR)
    install(FILES ${header} DESTINATION include)
  endif()
endforeach()
target_include_directories(SARDetectionLibrary INTERFACE $<BUILD_INTERFACE:${folder}> $<INSTALL_INTERFACE:include>)
