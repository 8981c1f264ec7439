cmake_minimum_required(VERSION 3.18)
project(SARDetection VERSION 0.1.0 LANGUAGES C CXX)

option(SARDetection_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)
option(SARDetection_SANITIZE "Build with AddressSanitizer and UBSan, for the library tests" OFF)
set(SARDetection_DATA_DIR "" CACHE PATH "Folder of real imagery (see Data/README.md); tests that need it skip without it")

if(OTB_SOURCE_DIR)
  otb_module_impl()
else()
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  option(BUILD_TESTING "Build the tests" ON)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

  # OTB's targets name Boost's without finding them. Without COMPONENTS, OTB asks for Qt.
  find_package(Boost REQUIRED COMPONENTS filesystem serialization)
  find_package(OTB 8 REQUIRED COMPONENTS OTBApplicationEngine OTBExtendedFilename OTBImageIO OTBTransform)
  include(${OTB_USE_FILE})
  # Debian's layout, so that under /usr the stock launchers find the plugins too.
  string(REPLACE "//" "/" OTB_INSTALL_APP_DIR lib/${CMAKE_LIBRARY_ARCHITECTURE}/otb/applications)
  find_path(SARDetection_STOCK_APPLICATIONS otbapp_BandMath.so NO_DEFAULT_PATH
    PATHS ${OTB_INSTALL_PREFIX}/${OTB_INSTALL_APP_DIR} ${OTB_INSTALL_PREFIX}/lib/otb/applications)
  set(OTB_BUILD_MODULE_AS_STANDALONE ON CACHE BOOL "Build outside OTB's source tree" FORCE)
  include(OTBModuleExternal)
endif()

find_package(hwy 1.0 REQUIRED)
# OTB has a FindOpenCV of its own, which makes no targets.
find_package(OpenCV 4 CONFIG REQUIRED COMPONENTS core imgproc calib3d video)
# libzip's own CMake file refuses to load without its programs.
find_package(PkgConfig REQUIRED)
pkg_check_modules(Zip REQUIRED IMPORTED_TARGET libzip)
pkg_check_modules(Matio REQUIRED IMPORTED_TARGET matio)
include(CMake/SARDetectionBuild.cmake)

add_subdirectory(Modules)
add_subdirectory(Applications)
if(NOT OTB_SOURCE_DIR)
  include(CMake/SARDetectionInstall.cmake)
endif()
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(Testing)
endif()
