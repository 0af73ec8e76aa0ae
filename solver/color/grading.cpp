#include "color/grading.h"

#include "kernels/colors.h"
#include "kernels/parallel.h"

#include <opencv2/imgproc.hpp>

namespace otlab::color {

namespace {

/// Detail much stronger than this share of black to white is an edge, not grain.
constexpr float grainContrast = 0.035F;

/// The table as the kernel wants it, with channels in the image's order.
std::vector<float> nodesFor(const Table& table, Pixels::Format format)
{
    const bool swapped = format == Pixels::Format::Bgra8;
    const std::size_t side = table.side;
    std::vector<float> nodes(4 * table.nodes.size());
    const Color* color = table.nodes.data();
    for (std::size_t b = 0; b < side; ++b) {
        for (std::size_t g = 0; g < side; ++g) {
            for (std::size_t r = 0; r < side; ++r, ++color) {
                float* node = &nodes[4 * (swapped ? (r * side + g) * side + b : (b * side + g) * side + r)];
                for (std::size_t c = 0; c < 3; ++c)
                    node[c] = (*color)[swapped ? 2 - c : c];
            }
        }
    }
    return nodes;
}

/// Grades a photo strip by strip, so that only a strip is ever held as floats.
class StripGrader {
public:
    StripGrader(const Pixels& photo, void* out, const std::vector<float>& nodes, int side, int grainRadius)
        : nodes_(nodes), side_(side), radius_(grainRadius), photo_(photo),
          white_(photo.format == Pixels::Format::Rgba16 ? 65535 : 255), in_(matOf(photo.data)),
          out_(matOf(out))
    {
    }

    void grade(int top, int bottom)
    {
        in_.rowRange(top, bottom).convertTo(original_, CV_32F, 1 / white_);
        if (photo_.mask)
            original_.copyTo(graded_);
        else
            graded_ = original_;
        if (radius_ > 0) {
            findGrain(top, bottom);
            graded_ -= grain_;
        }
        kernels::lookUpColors(nodes_.data(), side_, graded_.ptr<float>(),
                              static_cast<Index>(graded_.total()));
        if (radius_ > 0)
            graded_ += grain_;
        if (photo_.mask)
            blendByMask(top);
        graded_.convertTo(out_.rowRange(top, bottom), out_.type(), white_);
    }

private:
    [[nodiscard]] cv::Mat matOf(const void* data) const
    {
        return {static_cast<int>(photo_.height), static_cast<int>(photo_.width),
                white_ > 255 ? CV_16UC4 : CV_8UC4, const_cast<void*>(data),
                static_cast<std::size_t>(photo_.bytesPerLine)};
    }

    void findGrain(int top, int bottom)
    {
        // Two box filters make a smooth one, at a cost that does not grow with the radius.
        const int first = std::max(0, top - 2 * radius_);
        const cv::Size box(2 * radius_ + 1, 2 * radius_ + 1);
        in_.rowRange(first, std::min(in_.rows, bottom + 2 * radius_)).convertTo(smooth_, CV_32F, 1 / white_);
        cv::blur(smooth_, halfway_, box);
        cv::blur(halfway_, smooth_, box);
        cv::subtract(original_, smooth_.rowRange(top - first, bottom - first), grain_);
        auto* detail = grain_.ptr<cv::Vec4f>();
        for (std::size_t k = 0; k < grain_.total(); ++k) {
            detail[k][3] = 0;
            const float contrast = detail[k].dot(detail[k]) / (3 * grainContrast * grainContrast);
            detail[k] *= 1 / (1 + contrast * contrast);
        }
    }

    void blendByMask(int top)
    {
        for (int y = 0; y < graded_.rows; ++y) {
            const std::uint8_t* mask = photo_.mask + (top + y) * photo_.maskBytesPerLine;
            const auto* before = original_.ptr<cv::Vec4f>(y);
            auto* after = graded_.ptr<cv::Vec4f>(y);
            for (int x = 0; x < graded_.cols; ++x)
                after[x] = before[x] + (after[x] - before[x]) * (static_cast<float>(mask[x]) / 255);
        }
    }

    const std::vector<float>& nodes_;
    int side_;
    int radius_;
    const Pixels& photo_;
    double white_;
    cv::Mat in_;
    cv::Mat out_;
    cv::Mat original_;
    cv::Mat graded_;
    cv::Mat halfway_;
    cv::Mat smooth_;
    cv::Mat grain_;
};

} // namespace

void grade(const Pixels& photo, const Table& table, double grainRadius, void* out,
           const std::stop_token& stop)
{
    const std::vector<float> nodes = nodesFor(table, photo.format);
    const int radius = static_cast<int>(std::ceil(grainRadius));
    const Index stripRows = radius > 0 ? std::max(32, 12 * radius) : 1 + 8192 / photo.width;
    const int parts = kernels::partsFor(10.0 * double(photo.width * photo.height));
    kernels::forParts(photo.height, parts, [&](kernels::Part rows) {
        StripGrader grader(photo, out, nodes, table.side, radius);
        for (Index top = rows.begin; top < rows.end && !stop.stop_requested(); top += stripRows)
            grader.grade(static_cast<int>(top), static_cast<int>(std::min(top + stripRows, rows.end)));
    });
}

void stretchMask(const Pixels& masked, int width, int height, std::uint8_t* out, Index bytesPerLine)
{
    const cv::Mat from(static_cast<int>(masked.height), static_cast<int>(masked.width), CV_8U,
                       const_cast<std::uint8_t*>(masked.mask), masked.maskBytesPerLine);
    cv::Mat to(height, width, CV_8U, out, bytesPerLine);
    cv::resize(from, to, to.size(), 0, 0, width < from.cols ? cv::INTER_AREA : cv::INTER_LINEAR);
}

double grainRadiusFor(Index width, Index height)
{
    // At least enough to span a JPEG block; bands are wider in larger photos.
    return std::max(5.0, double(std::max(width, height)) / 400);
}

} // namespace otlab::color
