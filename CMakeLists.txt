cmake_minimum_required(VERSION 3.18...3.31)
project(namecli LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS namecli/_native/*.cpp)
nanobind_add_module(core NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_link_libraries(core PRIVATE Threads::Threads)
# Fused multiply-add rounds differently, and scores must not depend on the processor.
target_compile_options(core PRIVATE -Wall -Wextra -ffp-contract=off)

install(TARGETS core LIBRARY DESTINATION namecli/_native)
