# What a standalone build installs beside the plugins, and its Debian package. Nothing installed names its own prefix.
include(CMakePackageConfigHelpers)

set(package_folder lib/cmake/SARDetection)
install(TARGETS SARDetectionLibrary EXPORT SARDetectionTargets LIBRARY DESTINATION lib)
install(FILES Modules/Library/include/otbSARDetection.h DESTINATION include)
install(EXPORT SARDetectionTargets NAMESPACE SARDetection:: DESTINATION ${package_folder})
configure_file(CMake/SARDetectionConfig.cmake.in package/SARDetectionConfig.cmake @ONLY)
write_basic_package_version_file(package/SARDetectionConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package_folder})

sardetection_launcher(sardetection-monteverdi monteverdi)
configure_file(Utilities/sardetection_qgis.py ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/sardetection-qgis @ONLY)
install(PROGRAMS ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/sardetection-monteverdi
  ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/sardetection-qgis DESTINATION bin)

# The build tree has these in the same place as an installation.
set(data_folder ${PROJECT_BINARY_DIR}/share/sardetection)
file(MAKE_DIRECTORY ${data_folder})
file(GLOB qgis_files CONFIGURE_DEPENDS Data/QGIS/*)
foreach(file IN LISTS qgis_files)
  configure_file(${file} ${data_folder}/ COPYONLY)
endforeach()
get_property(applications GLOBAL PROPERTY SARDetection_APPLICATIONS)
list(TRANSFORM applications PREPEND otbapp_ OUTPUT_VARIABLE plugins)
add_executable(sardetection-describe Utilities/otbSARDescribe.cxx)
target_link_libraries(sardetection-describe PRIVATE ${SARDetection_LIBRARIES})
add_custom_command(OUTPUT ${data_folder}/applications/SARGMMDetection.txt
  COMMAND ${CMAKE_COMMAND} -E make_directory ${data_folder}/applications
  COMMAND sardetection-describe $<TARGET_FILE_DIR:otbapp_SARGMMDetection> ${data_folder}/applications ${applications}
  DEPENDS sardetection-describe ${plugins} VERBATIM)
add_custom_target(SARDetectionHelp DEPENDS ${data_folder}/applications/SARGMMDetection.txt)
add_dependencies(SARDetection-all SARDetectionHelp SARDetectionLibrary)
list(TRANSFORM applications REPLACE ".+" "${data_folder}/applications/\\0.md" OUTPUT_VARIABLE pages)
add_custom_target(reference COMMAND ${CMAKE_COMMAND} -E copy ${pages} ${PROJECT_SOURCE_DIR}/docs/reference VERBATIM)
add_dependencies(reference SARDetectionHelp)
install(DIRECTORY ${data_folder} DESTINATION share PATTERN "*.md" EXCLUDE)
install(DIRECTORY docs DESTINATION share/doc/sardetection)
install(FILES README.md LICENSE DESTINATION share/doc/sardetection)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME sardetection)
set(CPACK_PACKAGE_CONTACT "The SARDetection project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Orfeo ToolBox applications that find ships, movers and changes in SAR images")
set(CPACK_PACKAGE_DESCRIPTION "They hold the false-alarm rate that is asked for, and stream scenes larger than memory.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "otb-bin, otb-bin-qt, libotb-apps")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "qgis, python3-qgis, otb-qgis, monteverdi, libotb-dev")
include(CPack)
