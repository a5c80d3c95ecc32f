cmake_minimum_required(VERSION 3.18...3.31)
project(namecli LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

option(NAMECLI_SANITIZE "Build with AddressSanitizer and UBSan, for `make fuzz`" OFF)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS namecli/_native/*.cpp)
nanobind_add_module(core NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_include_directories(core PRIVATE namecli/_native)
target_link_libraries(core PRIVATE Threads::Threads)
# Fused multiply-add rounds differently, and scores must not depend on the processor.
target_compile_options(core PRIVATE -Wall -Wextra -ffp-contract=off)

# GCC stops inlining, even one-line accessors, once a large unit has grown by 40%.
target_compile_options(core PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=100>)

# Each folder is compiled as one unit, so its files share one anonymous namespace, and no others do.
set_target_properties(core PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  get_filename_component(folder ${source} DIRECTORY)
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR}/namecli ${folder})
  string(MAKE_C_IDENTIFIER ${folder} unit)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${unit})
endforeach()
# The slow headers that many folders include; strings.hpp brings nanobind.
target_precompile_headers(core PRIVATE namecli/_native/common/strings.hpp <algorithm>
                          <cmath> <unordered_map>)
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
# Its library only dispatches calls, each for a whole batch, and this compiles a third faster.
target_compile_options(nanobind-static PRIVATE $<$<CONFIG:Release>:-Os>)

if(NAMECLI_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  target_compile_options(core PRIVATE ${sanitizers} -g1)
  target_link_options(core PRIVATE ${sanitizers})
  target_compile_definitions(core PRIVATE _GLIBCXX_ASSERTIONS)
  # Compiling is most of a short run. So: checks as calls and not inline, and none of UBSan's checks
  # on each use of a pointer, since AddressSanitizer sees a bad access itself.
  target_compile_options(core PRIVATE --param=asan-instrumentation-with-call-threshold=0
                                      -fno-sanitize=null,alignment,vptr,pointer-overflow)
endif()

install(TARGETS core LIBRARY DESTINATION namecli/_native)
