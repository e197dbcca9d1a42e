#pragma once

#include <string>

#include "engine/io/boxes/box_reader.hpp"
#include "engine/run/folder/output_folder.hpp"

namespace spinwind {

/// How a box is to be stored.
struct BoxForm {
    BoxFormat format;
    LoadTool tool;           ///< Only for HAWC2's format.
    mann::RotorFrame frame;  ///< Only for the full-field formats.
};

/// `name` is the prefix within the folder.
void write_box(const Dataset& dataset, const BoxForm& form, const OutputFolder& folder,
               const std::string& name);

}  // namespace spinwind
