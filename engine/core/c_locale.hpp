#pragma once

#include <clocale>
#include <new>

namespace spinwind {

/// While it lives, the C library works in the "C" locale on this thread. The host's locale may have a decimal
/// comma or another order of letters, and is not ours to change. C++ streams need `imbue` instead.
class CLocale {
public:
    CLocale() : plain_(newlocale(LC_ALL_MASK, "C", nullptr)) {
        if (plain_ == nullptr) throw std::bad_alloc();
        earlier_ = uselocale(plain_);
    }
    CLocale(const CLocale&) = delete;
    CLocale& operator=(const CLocale&) = delete;
    ~CLocale() {
        uselocale(earlier_);
        freelocale(plain_);
    }

private:
    locale_t plain_;
    locale_t earlier_ = nullptr;
};

}  // namespace spinwind
