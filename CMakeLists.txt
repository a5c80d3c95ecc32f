cmake_minimum_required(VERSION 3.18...3.31)
project(namecli LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

option(NAMECLI_SANITIZE "Build with AddressSanitizer and UBSan, for `make fuzz`" OFF)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS namecli/_native/*.cpp)
nanobind_add_module(core NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_link_libraries(core PRIVATE Threads::Threads)
# Fused multiply-add rounds differently, and scores must not depend on the processor.
target_compile_options(core PRIVATE -Wall -Wextra -ffp-contract=off)

if(NAMECLI_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  target_compile_options(core PRIVATE ${sanitizers} -g1)
  target_link_options(core PRIVATE ${sanitizers})
  target_compile_definitions(core PRIVATE _GLIBCXX_ASSERTIONS)
  # Compiling is most of a short run. So: a few large units, checks as calls and not inline, and none
  # of UBSan's checks on each use of a pointer, since AddressSanitizer sees a bad access itself.
  set_target_properties(core nanobind-static PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
  target_compile_options(core PRIVATE --param=asan-instrumentation-with-call-threshold=0
                                      -fno-sanitize=null,alignment,vptr,pointer-overflow)
endif()

install(TARGETS core LIBRARY DESTINATION namecli/_native)
