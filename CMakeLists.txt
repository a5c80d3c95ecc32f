cmake_minimum_required(VERSION 3.18...3.31)
project(namecli LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
# There are no C++ modules here, and scanning for them needs a tool that clang may come without.
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

option(NAMECLI_SANITIZE "Build with AddressSanitizer and UBSan, for `make fuzz`" OFF)

# The space that starts each message stops CMake from wrapping it.
set(compiler "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
if(NOT ((CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 11)
        OR (CMAKE_CXX_COMPILER_ID MATCHES "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 14)))
  message(FATAL_ERROR " namecli needs GCC 11 or clang 14, or newer, and this is ${compiler}: set CXX to another compiler.")
endif()

# One compiler can be paired with several standard libraries, so the library is tested on its own.
include(CheckCXXSourceCompiles)
check_cxx_source_compiles([[
  #include <algorithm>
  #include <span>
  int main() {
    int items[] = {2, 1};
    std::ranges::sort(std::span(items));
  }]] NAMECLI_HAS_RANGES)
if(NOT NAMECLI_HAS_RANGES)
  unset(NAMECLI_HAS_RANGES CACHE)
  message(FATAL_ERROR " namecli needs the std::ranges algorithms of libstdc++ 11 or libc++ 16, or newer, and the standard library of this ${compiler} lacks them.")
endif()

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

# This is a unity build. A folder is compiled as one unit, whose files share one anonymous namespace.
# The folders in each of these lists share a unit, since they would compile much the same templates.
set(shared_folders arrays common comparisons extraction filters matching scorers store text training)
set(light_folders legacy name_variants)

file(GLOB_RECURSE sources RELATIVE ${PROJECT_SOURCE_DIR}/namecli/_native CONFIGURE_DEPENDS
     namecli/_native/*.cpp)
foreach(source IN LISTS sources)
  get_filename_component(unit ${source} DIRECTORY)
  if(source STREQUAL "name_variants/nearest.cpp")
    set(unit name_model)  # Nearly all of its code comes from the name model's headers.
  elseif(unit STREQUAL "" OR unit IN_LIST shared_folders)
    set(unit shared)
  elseif(unit IN_LIST light_folders)
    set(unit light)
  endif()
  list(APPEND units ${unit})
  string(APPEND includes_of_${unit} "#include \"${source}\"\n")
endforeach()
list(REMOVE_DUPLICATES units)
foreach(unit IN LISTS units)
  set(unit_file ${PROJECT_BINARY_DIR}/units/${unit}.cpp)
  file(CONFIGURE OUTPUT ${unit_file} CONTENT "${includes_of_${unit}}")
  list(APPEND unit_files ${unit_file})
endforeach()

# The light unit gains little from -O3, and compiles faster with -O2. It does without the precompiled
# header, from which GCC would take -O3 again. It is linked last, because the linker keeps the first
# copy of an inline function.
set(light_unit ${PROJECT_BINARY_DIR}/units/light.cpp)
set_source_files_properties(${light_unit} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>
                                                     SKIP_PRECOMPILE_HEADERS ON)
list(REMOVE_ITEM unit_files ${light_unit})
list(APPEND unit_files ${light_unit})

nanobind_add_module(core NOMINSIZE NB_SUPPRESS_WARNINGS ${unit_files})
target_include_directories(core PRIVATE namecli/_native)
target_link_libraries(core PRIVATE Threads::Threads)
# Fused multiply-add rounds differently, and scores must not depend on the processor.
target_compile_options(core PRIVATE -Wall -Wextra -ffp-contract=off)
# The inner loops combine conditions with & and | on purpose, to avoid branches.
target_compile_options(core PRIVATE $<$<CXX_COMPILER_ID:Clang,AppleClang>:-Wno-bitwise-instead-of-logical>)

# GCC stops inlining, even one-line accessors, once a large unit has grown by 40%.
target_compile_options(core PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=100>)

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
