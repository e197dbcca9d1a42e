#include "engine/simulate/jobs/thread_executor.hpp"

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <exception>
#include <map>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include "engine/core/machine.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {

class ThreadExecutor::Pool {
public:
    Pool(const SweepPlan& plan, KernelTarget target, int threads) : plan_(plan), target_(std::move(target)) {
        try {
            while (std::ssize(threads_) < threads)
                threads_.emplace_back([this](const std::stop_token& stop) { serve(stop); });
        } catch (const std::system_error&) {
            if (threads_.empty()) throw;  // fewer threads give the same result
        }
    }
    Pool(const Pool&) = delete;
    Pool& operator=(const Pool&) = delete;

    ~Pool() {
        for (auto& thread : threads_) thread.request_stop();
    }

    void submit(JobIndex job) {
        {
            const std::scoped_lock lock(mutex_);
            waiting_.push_back(job);
        }
        submitted_.notify_one();
    }

    std::vector<FinishedJob> collect(std::chrono::milliseconds patience) {
        std::unique_lock lock(mutex_);
        if (patience.count() > 0)  // even a wait of no time gives up the core
            changed_.wait_for(lock, patience, [this] { return !finished_.empty() || failure_; });
        if (failure_) std::rethrow_exception(failure_);
        return std::exchange(finished_, {});
    }

    void share_late_terms(std::size_t variant, const std::vector<LateTerms>& by_speed) {
        const std::scoped_lock lock(mutex_);
        late_terms_[variant] = by_speed;
    }

private:
    /// Jobs come in the order of their wind speeds, so the last two contexts are all that is worth keeping.
    std::shared_ptr<const SpeedContext> context(std::size_t variant, std::size_t speed) {
        const Study& study = plan_.sweep().variants[variant].study;
        const double wind_speed = study.scenario.wind_speeds[speed];
        const std::scoped_lock lock(context_mutex_);
        for (const auto& [of_variant, kept] : contexts_) {
            if (of_variant == variant && kept->wind_speed == wind_speed) return kept;
        }
        if (contexts_.size() == 2) contexts_.pop_front();
        return contexts_
            .emplace_back(variant, std::make_shared<const SpeedContext>(study, wind_speed, target_))
            .second;
    }

    std::optional<LateTerms> late_terms(std::size_t variant, std::size_t speed) {
        const std::scoped_lock lock(mutex_);
        const auto known = late_terms_.find(variant);
        return known != late_terms_.end() ? std::optional(known->second[speed]) : std::nullopt;
    }

    void serve(const std::stop_token& stop) {
        const mann::StopCheck stop_check = [&stop] {
            if (stop.stop_requested()) throw Stopped("The job was abandoned.");
        };
        // All threads have jobs of their own, so the loops within a job get no more.
        mann::run_on_threads(1, stop_check, [&] {
            mann::run_on_instruction_set(instruction_set_, [&] {
                while (const auto job = next_job(stop)) run(*job, stop);
            });
        });
    }

    std::optional<JobIndex> next_job(const std::stop_token& stop) {
        std::unique_lock lock(mutex_);
        submitted_.wait(lock, stop, [this] { return !waiting_.empty(); });
        if (stop.stop_requested()) return std::nullopt;
        const JobIndex job = waiting_.front();
        waiting_.pop_front();
        return job;
    }

    void run(JobIndex job, const std::stop_token& stop) {
        try {
            const SweepPlan::Place place = plan_.place_of(job);
            const Plan::Position position = place.position();
            std::optional<JobValues> values;
            plan_.sweep().in_variant(place.variant, [&] {
                values = position.kind.run(position.job, *context(place.variant, position.speed), stop);
            });
            if (const auto late = late_terms(place.variant, position.speed); values && late) {
                const double wind_speed = place.plan.scenario().wind_speeds[position.speed];
                position.kind.reduce_early(position.job, wind_speed, *late, *values);
            }
            const std::scoped_lock lock(mutex_);
            if (values) finished_.push_back({job, target_.name, std::move(*values), cpu_vendor()});
        } catch (...) {
            const std::scoped_lock lock(mutex_);
            if (!failure_) failure_ = std::current_exception();
        }
        changed_.notify_all();
    }

    const SweepPlan& plan_;
    KernelTarget target_;
    std::int64_t instruction_set_ = mann::instruction_set_in_use();  ///< For the code that makes the wind.

    std::mutex context_mutex_;
    std::deque<std::pair<std::size_t, std::shared_ptr<const SpeedContext>>>
        contexts_;  ///< With their variants.

    std::mutex mutex_;
    std::condition_variable changed_;
    std::condition_variable_any submitted_;
    std::deque<JobIndex> waiting_;
    std::map<std::size_t, std::vector<LateTerms>> late_terms_;  ///< By variant.

    std::vector<FinishedJob> finished_;
    std::exception_ptr failure_;

    std::vector<std::jthread> threads_;  ///< Last, so that they end before the rest is destroyed.
};

ThreadExecutor::ThreadExecutor(const SweepPlan& plan, KernelTarget target, int threads)
    : pool_(std::make_unique<Pool>(plan, std::move(target), threads)), capacity_(jobs_per_thread * threads) {}

ThreadExecutor::~ThreadExecutor() = default;

std::size_t ThreadExecutor::take(std::span<const JobIndex> waiting) {
    std::size_t taken = 0;
    while (taken < waiting.size() && under_way_ < capacity_) submit(waiting[taken++]);
    return taken;
}

void ThreadExecutor::share_late_terms(std::size_t variant, const std::vector<LateTerms>& by_speed) {
    pool_->share_late_terms(variant, by_speed);
}

void ThreadExecutor::submit(JobIndex job) {
    pool_->submit(job);
    ++under_way_;
}

void ThreadExecutor::collect(std::chrono::milliseconds patience, const Keeper& keep) {
    for (const FinishedJob& job : pool_->collect(patience)) {
        --under_way_;
        keep(job);
    }
}

}  // namespace spinwind
