# Copy this file into Modules/Remote of OTB's source tree. Then configure OTB with -DModule_SARDetection=ON and
# -DSARDetection_GIT_REPOSITORY=<the URL or path of a clone>.
set(SARDetection_GIT_REPOSITORY "" CACHE STRING "Where to clone SARDetection from")
if(Module_SARDetection AND NOT SARDetection_GIT_REPOSITORY)
  message(FATAL_ERROR "Set SARDetection_GIT_REPOSITORY to the URL or path of a clone of SARDetection.")
endif()
otb_fetch_module(SARDetection
  "Finds ships, movers and changes in SAR images at a chosen false-alarm rate."
  GIT_REPOSITORY "${SARDetection_GIT_REPOSITORY}"
  GIT_TAG main
)
