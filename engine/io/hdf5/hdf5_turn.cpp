#include "engine/io/hdf5/hdf5_turn.hpp"

namespace spinwind::hdf5 {
namespace {

std::recursive_mutex& turn_mutex() {
    static std::recursive_mutex mutex;
    return mutex;
}

/// Returns what switches it on again.
std::function<void()> switch_handler_off() {
    void* data = nullptr;
#ifndef H5_NO_DEPRECATED_SYMBOLS
    // Asking for a handler of the old form in the new way is itself an error.
    if (unsigned is_new_form = 1; H5Eauto_is_v2(H5E_DEFAULT, &is_new_form) >= 0 && is_new_form == 0) {
        H5E_auto1_t old_form = nullptr;
        H5Eget_auto1(&old_form, &data);
        H5Eset_auto1(nullptr, nullptr);
        return [old_form, data] { H5Eset_auto1(old_form, data); };
    }
#endif
    H5E_auto2_t handler = nullptr;
    H5Eget_auto2(H5E_DEFAULT, &handler, &data);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    return [handler, data] { H5Eset_auto2(H5E_DEFAULT, handler, data); };
}

}  // namespace

Turn::Turn() : lock_(turn_mutex()), restore_handler_(switch_handler_off()) {}

Turn::~Turn() {
    H5Eclear2(H5E_DEFAULT);  // our errors are not the host's
    restore_handler_();
}

}  // namespace spinwind::hdf5
