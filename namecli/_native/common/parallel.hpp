// Runs numbered tasks on a few threads. Only index builds need it: searches run a batch per
// Python thread.
#pragma once

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

template <class Task> void parallel_for(size_t count, size_t jobs, Task&& task) {
    std::atomic<size_t> next = 0;
    const auto work = [&] {
        for (size_t i; (i = next++) < count;) task(i);
    };
    std::vector<std::future<void>> helpers;
    for (size_t i = 1; i < std::min(jobs, count); ++i) helpers.push_back(std::async(std::launch::async, work));
    work();
    for (auto& helper : helpers) helper.get();
}
