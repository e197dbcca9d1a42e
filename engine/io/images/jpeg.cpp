#include "engine/io/images/jpeg.hpp"

#include <fmt/format.h>
#include <turbojpeg.h>

#include <algorithm>
#include <array>
#include <memory>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/io/images/big_endian.hpp"

namespace spinwind {
namespace {

constexpr std::size_t exif_marker = 0xffe1;

/// Of the Exif data, which are a TIFF directory.
std::size_t orientation_tag(std::string_view tiff) {
    constexpr std::size_t tag = 0x112;
    constexpr std::size_t entry_bytes = 12;
    const auto number = [tiff](std::size_t offset, std::size_t length) {
        std::string digits(tiff.substr(offset, length));
        if (!tiff.starts_with("MM")) std::ranges::reverse(digits);
        return big_endian_at(digits, 0, length);
    };
    const std::size_t directory = number(4, 4);
    for (std::size_t i = 0; i < number(directory, 2); ++i) {
        const std::size_t entry = directory + 2 + i * entry_bytes;
        if (number(entry, 2) == tag) return number(entry + 8, 2);
    }
    return 1;
}

/// A camera stores the pixels as its sensor saw them, and notes how it was held. Browsers follow that note,
/// but pdflatex does not.
int turn_to_upright(std::string_view bytes) {
    constexpr std::array turns{TJXOP_NONE,      TJXOP_NONE,  TJXOP_HFLIP,      TJXOP_ROT180, TJXOP_VFLIP,
                               TJXOP_TRANSPOSE, TJXOP_ROT90, TJXOP_TRANSVERSE, TJXOP_ROT270};
    constexpr std::size_t pixels_marker = 0xffda;
    try {
        for (std::size_t at = 2; big_endian_at(bytes, at, 2) != pixels_marker;
             at += 2 + big_endian_at(bytes, at + 2, 2)) {
            if (big_endian_at(bytes, at, 2) == exif_marker && bytes.substr(at + 4).starts_with("Exif"))
                return turns.at(orientation_tag(bytes.substr(at + 10)));
        }
    } catch (const std::out_of_range&) {
        return TJXOP_NONE;  // as a browser does with a note that it cannot read
    }
    return TJXOP_NONE;
}

struct JpegPixels {
    int width = 0, height = 0;
    int width_in_file = 0, height_in_file = 0;
    std::vector<unsigned char> rgb{};
};

class JpegCodec {
public:
    explicit JpegCodec(std::string source) : source_(std::move(source)) {}

    /// Halves the size until the longer side has at most that many pixels, but at most three times.
    JpegPixels decoded(std::string_view bytes, int longest_side) const {
        JpegPixels image;
        int sampling = 0;
        int colours = 0;
        check(tjDecompressHeader3(handle_.get(), data_of(bytes), bytes.size(), &image.width, &image.height,
                                  &sampling, &colours));
        if (colours == TJCS_CMYK || colours == TJCS_YCCK)
            throw InputError({source_}, "the JPEG file has CMYK colours. Save it with RGB colours.");
        if (image.width <= 0 || image.height <= 0) fail("it has no pixels");
        image.width_in_file = image.width;
        image.height_in_file = image.height;
        for (int halvings = 0; halvings < 3 && std::max(image.width, image.height) > longest_side;
             ++halvings) {
            image.width = (image.width + 1) / 2;
            image.height = (image.height + 1) / 2;
        }
        image.rgb.resize(std::size_t{3} * image.width * image.height);
        check(tjDecompress2(handle_.get(), data_of(bytes), bytes.size(), image.rgb.data(), image.width, 0,
                            image.height, TJPF_RGB, 0));
        return image;
    }

    std::string encoded(const JpegPixels& image) const {
        constexpr int quality = 88;
        Output output;
        check(tjCompress2(handle_.get(), image.rgb.data(), image.width, 0, image.height, TJPF_RGB,
                          &output.data, &output.size, TJSAMP_444, quality, 0));
        return output.bytes();
    }

    /// This loses no quality, but may cut up to 15 pixels from an edge.
    std::string turned(std::string_view bytes, int turn) const {
        tjtransform transform{};
        transform.op = turn;
        transform.options = TJXOPT_TRIM | TJXOPT_COPYNONE;
        Output output;
        check(tjTransform(handle_.get(), data_of(bytes), bytes.size(), 1, &output.data, &output.size,
                          &transform, 0));
        return output.bytes();
    }

private:
    struct Output {
        Output() = default;
        Output(const Output&) = delete;
        Output& operator=(const Output&) = delete;
        ~Output() { tjFree(data); }

        [[nodiscard]] std::string bytes() const { return {reinterpret_cast<const char*>(data), size}; }

        unsigned char* data = nullptr;
        unsigned long size = 0;
    };

    static const unsigned char* data_of(std::string_view bytes) {
        return reinterpret_cast<const unsigned char*>(bytes.data());
    }

    [[noreturn]] void fail(std::string_view cause) const {
        throw InputError({source_},
                         fmt::format("the JPEG file is damaged ({}). Copy or export it again.", cause));
    }

    /// Some cameras leave bytes between the parts of a file. That warning alone means no harm to the picture.
    void check(int status) const {
        if (status == 0) return;
        const std::string_view cause = tjGetErrorStr2(handle_.get());
        if (tjGetErrorCode(handle_.get()) != TJERR_WARNING ||
            cause.find("extraneous") == std::string_view::npos)
            fail(cause);
    }

    std::string source_;
    std::unique_ptr<void, int (*)(tjhandle)> handle_{tjInitTransform(), tjDestroy};
};

}  // namespace

std::string jpeg_with_resolution(std::string_view bytes, int per_inch) {
    using namespace std::string_literals;
    constexpr std::size_t jfif_marker = 0xffe0;
    constexpr std::size_t last_application_marker = 0xffef;
    constexpr std::size_t comment_marker = 0xfffe;
    std::string kept;
    bool may_be_jfif = true;
    std::size_t at = 2;
    while (true) {
        const std::size_t marker = big_endian_at(bytes, at, 2);
        if ((marker < jfif_marker || marker > last_application_marker) && marker != comment_marker) break;
        const auto segment = bytes.substr(at, 2 + big_endian_at(bytes, at + 2, 2));
        // JFIF would declare colours that are stored as RGB to be YCbCr.
        if (segment.substr(4).starts_with("Adobe") && segment.ends_with('\0')) may_be_jfif = false;
        if (marker != jfif_marker && marker != exif_marker) kept += segment;
        at += segment.size();
    }
    const std::string density = big_endian_bytes(per_inch, 2);
    const std::string jfif = "\xff\xe0\0\x10JFIF\0\1\1\1"s + density + density + "\0\0"s;
    return "\xff\xd8" + (may_be_jfif ? jfif : "") + kept + std::string(bytes.substr(at));
}

Image printable_jpeg(std::string bytes, const std::string& source) {
    constexpr std::size_t most_kept_bytes = 2 << 20;
    constexpr int longest_reduced_side =
        3200;  // so at least 1600 remain, which is 225 for each inch of a page
    const JpegCodec codec(source);
    if (const int turn = turn_to_upright(bytes); turn != TJXOP_NONE) bytes = codec.turned(bytes, turn);
    const JpegPixels reduced = codec.decoded(bytes, longest_reduced_side);
    if (bytes.size() > most_kept_bytes ||
        std::max(reduced.width_in_file, reduced.height_in_file) > max_image_side)
        return {"jpeg", codec.encoded(reduced), reduced.width, reduced.height};
    return {"jpeg", std::move(bytes), reduced.width_in_file, reduced.height_in_file};
}

}  // namespace spinwind
