#include "engine/simulate/jobs/thread_executor.hpp"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <utility>

#include "engine/core/machine.hpp"

namespace spinwind {

class ThreadExecutor::Pool {
public:
    Pool(const Study& study, const Plan& plan, KernelTarget target, int threads)
        : study_(study),
          plan_(plan),
          target_(std::move(target)),
          limit_(tbb::global_control::max_allowed_parallelism,
                 threads + 1),  // oneTBB counts the calling thread
          arena_(threads, 0) {}

    Pool(const Pool&) = delete;
    Pool& operator=(const Pool&) = delete;

    ~Pool() {
        stop_.request_stop();
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [this] { return tasks_ == 0; });
    }

    void submit(JobIndex job) {
        {
            const std::scoped_lock lock(mutex_);
            waiting_.push_back(job);
            ++tasks_;
        }
        arena_.enqueue([this] { run_next(); });
    }

    std::vector<FinishedJob> collect(std::chrono::milliseconds patience) {
        std::unique_lock lock(mutex_);
        changed_.wait_for(lock, patience, [this] { return !finished_.empty() || failure_; });
        if (failure_) std::rethrow_exception(failure_);
        return std::exchange(finished_, {});
    }

private:
    /// Jobs come in the order of their wind speeds, so the last two contexts are all that is worth keeping.
    std::shared_ptr<const SpeedContext> context(std::size_t speed) {
        const double wind_speed = study_.scenario.wind_speeds[speed];
        const std::scoped_lock lock(context_mutex_);
        for (const auto& kept : contexts_) {
            if (kept->wind_speed == wind_speed) return kept;
        }
        if (contexts_.size() == 2) contexts_.pop_front();
        return contexts_.emplace_back(std::make_shared<const SpeedContext>(study_, wind_speed, target_));
    }

    /// oneTBB runs its queue in no fixed order, so each task takes the oldest job, not a given one.
    void run_next() {
        std::unique_lock lock(mutex_);
        const JobIndex job = waiting_.front();
        waiting_.pop_front();
        lock.unlock();
        try {
            const auto place = plan_.place(job);
            auto values = stop_.stop_requested()
                              ? std::nullopt
                              : place.kind.run(place.job, *context(place.speed), stop_.get_token());
            lock.lock();
            if (values) finished_.push_back({job, target_.name, std::move(*values), cpu_vendor()});
        } catch (...) {
            if (!lock.owns_lock()) lock.lock();
            if (!failure_) failure_ = std::current_exception();
        }
        --tasks_;
        changed_.notify_all();
    }

    const Study& study_;
    const Plan& plan_;
    KernelTarget target_;
    std::stop_source stop_;

    std::mutex context_mutex_;
    std::deque<std::shared_ptr<const SpeedContext>> contexts_;

    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<JobIndex> waiting_;
    std::size_t tasks_ = 0;
    std::vector<FinishedJob> finished_;
    std::exception_ptr failure_;

    tbb::global_control limit_;
    tbb::task_arena arena_;
};

ThreadExecutor::ThreadExecutor(const Study& study, const Plan& plan, KernelTarget target, int threads)
    : pool_(std::make_unique<Pool>(study, plan, std::move(target), threads)), capacity_(capacity(threads)) {}

ThreadExecutor::~ThreadExecutor() = default;

std::size_t ThreadExecutor::vacancies() const {
    return capacity_ - std::min(capacity_, under_way_);
}

void ThreadExecutor::submit(JobIndex job) {
    pool_->submit(job);
    ++under_way_;
}

std::vector<FinishedJob> ThreadExecutor::collect(std::chrono::milliseconds patience) {
    auto finished = pool_->collect(patience);
    under_way_ -= finished.size();
    return finished;
}

}  // namespace spinwind
