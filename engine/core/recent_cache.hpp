#pragma once

#include <algorithm>
#include <cstddef>
#include <list>
#include <mutex>
#include <string>
#include <utility>

namespace spinwind {

/// Keeps the values that were used last, up to a number of bytes, and always the very last. Threads may share
/// it.
template <class Value>
class RecentCache {
public:
    explicit RecentCache(std::size_t most_bytes) : most_bytes_(most_bytes) {}

    /// `make` gives the value and its bytes. No lock is held meanwhile, as it may run parallel loops, so two
    /// threads may both make a value.
    template <class Make>
    [[nodiscard]] Value get(const std::string& key, Make make) {
        std::unique_lock lock(mutex_);
        if (bring_to_front(key)) return entries_.front().value;
        lock.unlock();
        auto [value, bytes] = make();
        lock.lock();
        if (bring_to_front(key)) return entries_.front().value;
        entries_.push_front({key, std::move(value), bytes});
        for (bytes_ += bytes; bytes_ > most_bytes_ && entries_.size() > 1; entries_.pop_back())
            bytes_ -= entries_.back().bytes;
        return entries_.front().value;
    }

private:
    struct Entry {
        std::string key;
        Value value;
        std::size_t bytes;
    };

    bool bring_to_front(const std::string& key) {
        const auto found = std::ranges::find(entries_, key, &Entry::key);
        if (found == entries_.end()) return false;
        entries_.splice(entries_.begin(), entries_, found);
        return true;
    }

    std::size_t most_bytes_, bytes_ = 0;
    std::mutex mutex_;
    std::list<Entry> entries_;
};

}  // namespace spinwind
