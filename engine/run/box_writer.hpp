#pragma once

#include <string>

#include "engine/io/boxes/box_reader.hpp"
#include "engine/run/folder/output_folder.hpp"
#include "mann/box/bts.hpp"

namespace spinwind {

/// `name` is the prefix within the folder. Only the format .bts takes the frame.
void write_box(const Dataset& dataset, const mann::BtsFrame& frame, const OutputFolder& folder,
               const std::string& name, BoxFormat format);

}  // namespace spinwind
