# Builds against an installed library: cmake -B build -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.10)
project(receiver C)
find_package(alertwire 0.1 REQUIRED)
add_executable(receiver receiver.c)
target_link_libraries(receiver alertwire::alertwire)
