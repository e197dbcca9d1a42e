#include "engine/io/files/file_endings.hpp"

#include <map>

#include "engine/core/words.hpp"

namespace spinwind {

std::string format_named_by(const std::filesystem::path& path) {
    static const std::map<std::string, const char*> formats{
        {".nc", "a netCDF file"},      {".nc4", "a netCDF file"}, {".h5", "an HDF5 file"},
        {".hdf5", "an HDF5 file"},     {".hdf", "an HDF file"},   {".xlsx", "a workbook"},
        {".xls", "a workbook"},        {".ods", "a workbook"},    {".parquet", "a Parquet file"},
        {".feather", "an Arrow file"}, {".mat", "a MATLAB file"}, {".npy", "a NumPy file"},
        {".npz", "a NumPy file"},      {".json", "a JSON file"},  {".xml", "an XML file"},
        {".html", "a web page"},       {".pdf", "a PDF file"},    {".tsv", "a table with tabs"},
        {".zip", "an archive"},        {".gz", "an archive"},     {".bz2", "an archive"},
        {".xz", "an archive"},         {".zst", "an archive"},    {".bts", "a TurbSim file"},
        {".wnd", "a Bladed file"}};
    const auto format = formats.find(lowercase(path.extension().string()));
    return format == formats.end() ? "" : format->second;
}

bool has_hdf5_ending(const std::filesystem::path& path) {
    const std::string ending = lowercase(path.extension().string());
    return ending == ".h5" || ending == ".hdf5" || ending == ".nc" || ending == ".nc4";
}

}  // namespace spinwind
