cmake_minimum_required(VERSION 3.18)
project(FindShips LANGUAGES CXX)

find_package(SARDetection REQUIRED)
add_executable(find-ships find-ships.cxx)
target_link_libraries(find-ships PRIVATE SARDetection::SARDetection)
