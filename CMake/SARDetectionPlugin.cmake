# Builds OTB applications on SARDetection. The module's own build uses this file, and an installation has it too.

# sardetection_add_detector(NAME SOURCE...)
# Builds the class NAME, a DetectorApplication, into the plugin target otbapp_NAME, with its launchers and its description
# for QGIS and sardetection-batch. They work from the build folder, and `cmake --install` installs them.
function(sardetection_add_detector name)
  if(NOT name MATCHES "^[A-Za-z][A-Za-z0-9]*$" OR NOT ARGN)
    message(FATAL_ERROR "sardetection_add_detector takes the name of the application's class, and then its sources.")
  endif()
  sardetection_plugin(${name} ${ARGN})
  target_link_libraries(otbapp_${name} PRIVATE SARDetection::SARDetection)
  set_property(TARGET otbapp_${name} APPEND PROPERTY INSTALL_RPATH ${SARDetection_LIBRARY_DIR})
  # OTB would pass over a plugin that lacks a symbol, and say no more than that there is no such application.
  target_link_options(otbapp_${name} PRIVATE LINKER:--no-undefined)
  # The same bits on every machine; and without optimisation, a statistic takes many times as long as all the rest.
  target_compile_options(otbapp_${name} PRIVATE -ffp-contract=off -fno-math-errno $<$<CONFIG:>:-O3>)

  set(folder ${CMAKE_BINARY_DIR}/share/sardetection/plugins)
  add_custom_command(TARGET otbapp_${name} POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
    COMMAND SARDetection::Describe $<TARGET_FILE_DIR:otbapp_${name}> ${folder} ${name} VERBATIM)
  install(FILES ${folder}/${name}.txt ${folder}/${name}.md DESTINATION share/sardetection/plugins)
endfunction()

# The plugin otbapp_NAME and its launchers. OTB's own scripts find no plugin outside OTB's prefix.
function(sardetection_plugin name)
  add_library(otbapp_${name} MODULE ${ARGN})
  file(RELATIVE_PATH to_library /${SARDetection_APPLICATION_DIR} /lib)
  set_target_properties(otbapp_${name} PROPERTIES PREFIX "" INSTALL_RPATH $ORIGIN/${to_library} BUILD_RPATH_USE_ORIGIN ON
    LIBRARY_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/lib/otb/applications)
  install(TARGETS otbapp_${name} LIBRARY DESTINATION ${SARDetection_APPLICATION_DIR})
  # OTB's otbcli script would stay between the caller and the run, and not pass a signal on.
  sardetection_launcher(otbcli_${name} "otbApplicationLauncherCommandLine ${name}")
  install(PROGRAMS ${CMAKE_BINARY_DIR}/bin/otbcli_${name} DESTINATION bin)
  if(SARDetection_QT_LAUNCHERS)
    sardetection_launcher(otbgui_${name} "otbgui ${name}")
    install(PROGRAMS ${CMAKE_BINARY_DIR}/bin/otbgui_${name} DESTINATION bin)
  endif()
endfunction()

# Writes a script that starts one of OTB's programs, such as "otbgui SARSimulation", with the plugins in reach.
function(sardetection_launcher name command)
  configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/application.sh.in ${CMAKE_BINARY_DIR}/bin/${name} @ONLY)
endfunction()
