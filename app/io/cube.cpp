#include "io/cube.h"

#include "io/files.h"
#include "io/images/cube_space.h"
#include "io/images/cube_stages.h"

#include <charconv>
#include <cmath>

namespace otlab::io {

namespace {

constexpr int mostSide = 256;
constexpr int mostShaperNodes = 65536;
constexpr std::string_view blanks = " \t";

std::string_view takeWord(std::string_view& line)
{
    line.remove_prefix(std::min(line.find_first_not_of(blanks), line.size()));
    const std::string_view word = line.substr(0, line.find_first_of(blanks));
    line.remove_prefix(word.size());
    return word;
}

class CubeParser {
public:
    explicit CubeParser(QString name) : name_(std::move(name)) {}

    void read(std::string_view line)
    {
        ++line_;
        std::string_view rest = line;
        const std::string_view first = takeWord(rest);
        if (first.empty())
            return;
        if (first[0] == '#') {
            if (!space_.read(text(line).trimmed()))
                refuse("this description of the color space is damaged");
        } else if (std::string_view("+-.0123456789").find(first[0]) != std::string_view::npos) {
            addNode(numbers<3>(line));
        } else {
            readKeyword(first, rest);
        }
    }

    Cube finish()
    {
        if (stages_.shaper.size == 0 && stages_.cube.size == 0)
            fail(name_, "it is not a .cube table, as it has no LUT_3D_SIZE or LUT_1D_SIZE");
        if (const Index count = std::ssize(stages_.shaper.nodes) + std::ssize(stages_.cube.nodes);
            count != expected())
            refuse(QString("the file ends after %1 of its %2 colors").arg(count).arg(expected()));
        if (!space_.isWhole())
            fail(name_, "its comments describe only a part of its color space");
        if (domainLine_ > 0) {
            line_ = domainLine_;
            setDomain(stages_.shaper.size > 0 ? stages_.shaper : stages_.cube, low_, high_);
        }
        Cube cube{tableOf(std::move(stages_)), space_.isNamed()};
        cube.table.space = space_.space();
        return cube;
    }

private:
    [[noreturn]] void refuse(const QString& cause) const
    {
        fail(name_, QString("line %1: %2").arg(line_).arg(cause));
    }

    [[nodiscard]] Index expected() const
    {
        const Index side = stages_.cube.size;
        return stages_.shaper.size + side * side * side;
    }

    static QString shown(std::string_view word)
    {
        const bool plain = std::ranges::all_of(word, [](char c) { return c >= ' ' && c <= '~'; });
        return plain ? '"' + text(word.substr(0, 40)) + '"' : "what stands here";
    }

    template <int count>
    [[nodiscard]] std::array<float, count> numbers(std::string_view line) const
    {
        constexpr double largest = 1e9;
        line = line.substr(0, line.find('#'));
        std::array<float, count> values{};
        int found = 0;
        for (std::string_view word; !(word = takeWord(line)).empty(); ++found) {
            double value = 0;
            const auto [end, error] = std::from_chars(word.begin() + (word[0] == '+'), word.end(), value);
            if (error != std::errc() || end != word.end() || std::isnan(value))
                refuse(shown(word) + " is not a number");
            if (std::abs(value) > largest)
                refuse(shown(word) + " is too large");
            if (found < count)
                values[found] = static_cast<float>(value);
        }
        if (found != count)
            refuse(QString("it should have %1 %2, not %3")
                       .arg(count)
                       .arg(count == 1 ? "number" : "numbers")
                       .arg(found));
        return values;
    }

    void addNode(const color::Color& node)
    {
        if (expected() == 0)
            refuse("a color comes before LUT_3D_SIZE or LUT_1D_SIZE");
        if (std::ssize(stages_.shaper.nodes) + std::ssize(stages_.cube.nodes) == expected())
            refuse(QString("there are more than the %1 colors that its size calls for").arg(expected()));
        const bool inShaper = std::ssize(stages_.shaper.nodes) < stages_.shaper.size;
        (inShaper ? stages_.shaper : stages_.cube).nodes.push_back(node);
    }

    void setSize(CubeStage& stage, std::string_view rest, int most) const
    {
        const float size = numbers<1>(rest)[0];
        if (stage.size > 0)
            refuse("the size is given twice");
        if (!stages_.cube.nodes.empty())
            refuse("the 1-D table must come before the 3-D one");
        if (size < 2 || size > float(most) || size != std::floor(size))
            refuse(QString("the size must be a whole number from 2 to %1").arg(most));
        stage.size = static_cast<int>(size);
    }

    void setDomain(CubeStage& stage, const color::Color& low, const color::Color& high) const
    {
        if (!std::ranges::equal(low, high, std::less()))
            refuse("the domain's minimum must be below its maximum");
        stage.low = low;
        stage.high = high;
    }

    void readKeyword(std::string_view word, std::string_view rest)
    {
        const QString keyword = text(word).toUpper();
        if (keyword == "LUT_3D_SIZE") {
            setSize(stages_.cube, rest, mostSide);
        } else if (keyword == "LUT_1D_SIZE") {
            setSize(stages_.shaper, rest, mostShaperNodes);
        } else if (keyword == "DOMAIN_MIN" || keyword == "DOMAIN_MAX") {
            (keyword == "DOMAIN_MIN" ? low_ : high_) = numbers<3>(rest);
            domainLine_ = line_;
        } else if (keyword == "LUT_1D_INPUT_RANGE" || keyword == "LUT_3D_INPUT_RANGE") {
            const auto [low, high] = numbers<2>(rest);
            setDomain(keyword.contains("1D") ? stages_.shaper : stages_.cube, {low, low, low},
                      {high, high, high});
        } else if (keyword == "LUT_IN_VIDEO_RANGE") {
            stages_.takesVideoRange = true;
        } else if (keyword == "LUT_OUT_VIDEO_RANGE") {
            stages_.givesVideoRange = true;
        } else if (!keyword.startsWith("TITLE")) {
            refuse(shown(word) + " is neither a number nor a keyword of a .cube table");
        }
    }

    QString name_;
    Index line_ = 0;
    CubeStages stages_;
    SpaceComments space_;
    color::Color low_{0, 0, 0};
    color::Color high_{1, 1, 1};
    Index domainLine_ = 0;
};

} // namespace

Cube readCube(const QString& path)
{
    return parseCube(path, readFile(path));
}

Cube parseCube(const QString& name, QByteArrayView bytes)
{
    std::string_view rest(bytes.data(), bytes.size());
    if (rest.starts_with("\xef\xbb\xbf"))
        rest.remove_prefix(3);
    CubeParser parser(name);
    while (!rest.empty()) {
        const std::string_view line(
            rest.begin(), std::ranges::find_if(rest, [](char c) { return c == '\n' || c == '\r'; }));
        parser.read(line);
        rest.remove_prefix(line.size());
        rest.remove_prefix(rest.starts_with("\r\n") ? 2 : std::min<std::size_t>(rest.size(), 1));
    }
    return parser.finish();
}

QByteArray cubeText(const color::Table& table)
{
    QByteArray bytes = "TITLE \"OT Lab color transfer\"\n" + commentsOn(table.space) + "LUT_3D_SIZE " +
                       QByteArray::number(table.side) + '\n';
    for (const color::Color& node : table.nodes) {
        for (int c = 0; c < 3; ++c)
            bytes += QByteArray::number(node[c], 'f', 6) + (c < 2 ? ' ' : '\n');
    }
    return bytes;
}

void writeCube(const QString& path, const color::Table& table)
{
    writeFile(path, cubeText(table));
}

} // namespace otlab::io
