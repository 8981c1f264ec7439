cmake_minimum_required(VERSION 3.18)
project(PowerLaw LANGUAGES CXX)

find_package(SARDetection REQUIRED)
sardetection_add_detector(SARPowerLawDetection otbSARPowerLawDetection.cxx)
