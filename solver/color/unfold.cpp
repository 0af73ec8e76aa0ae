#include "color/unfold.h"

#include "color/gamut.h"
#include "kernels/parallel.h"

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <algorithm>

namespace otlab::color {

namespace {

using Eigen::Matrix3f;
using Eigen::Vector3f;

/// A cell has six tetrahedra, one for each order in which a path across it takes the axes.
using Path = std::array<int, 3>;
constexpr std::array<Path, 6> paths{{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}};

/// Whether det(m + t I) is positive for every t >= 0, by the signs of its coefficients.
bool staysPositive(const Matrix3f& m, float leastDeterminant)
{
    const float minors = m(0, 0) * m(1, 1) - m(0, 1) * m(1, 0) + m(0, 0) * m(2, 2) - m(0, 2) * m(2, 0) +
                         m(1, 1) * m(2, 2) - m(1, 2) * m(2, 1);
    return m.trace() > 0 && minors > 0 && m.determinant() > leastDeterminant;
}

class Lattice {
public:
    Lattice(Table& table, float steepest)
        : nodes_(table.nodes), cells_(table.side - 1), strides_{1, table.side, table.side * table.side},
          bound_(steepest * steepest)
    {
    }

    /// The cells that have a fault, each by its first node.
    [[nodiscard]] std::vector<int> faults() const
    {
        return kernels::joined(kernels::mapParts(std::ssize(nodes_), 1e7, [&](kernels::Part part) {
            std::vector<int> found;
            for (auto cell = static_cast<int>(part.begin); cell < part.end; ++cell) {
                if (isCell(cell) &&
                    !std::ranges::all_of(paths, [&](const Path& path) { return sound(slopes(cell, path)); }))
                    found.push_back(cell);
            }
            return found;
        }));
    }

    /// Eases the faults of these cells, and returns the cells that this may have changed.
    std::vector<int> relax(const std::vector<int>& cells)
    {
        std::vector<char> touched(nodes_.size());
        for (const int cell : cells) {
            bool moved = false;
            for (const Path& path : paths)
                moved |= relax(cell, path);
            for (int k = 0; k < 27 && moved; ++k) {
                const int near =
                    cell + (k % 3 - 1) + (k / 3 % 3 - 1) * strides_[1] + (k / 9 - 1) * strides_[2];
                if (near >= 0 && near < std::ssize(nodes_))
                    touched[near] = 1;
            }
        }
        std::vector<int> next;
        for (int cell = 0; cell < std::ssize(nodes_); ++cell) {
            if (touched[cell] && isCell(cell))
                next.push_back(cell);
        }
        return next;
    }

    /// The strength up to which these cells are sound.
    [[nodiscard]] float soundShare(const std::vector<int>& cells) const
    {
        float share = 1;
        for (const int cell : cells) {
            for (const Path& path : paths) {
                while (share > 0 && !sound(weakened(slopes(cell, path), share)))
                    share -= 1.0F / 128;
            }
        }
        return share;
    }

private:
    static Matrix3f weakened(const Matrix3f& slopes, float share)
    {
        return share * slopes + (1 - share) * Matrix3f::Identity();
    }

    [[nodiscard]] bool isCell(int node) const
    {
        return node % strides_[1] < cells_ && node / strides_[1] % strides_[1] < cells_ &&
               node / strides_[2] < cells_;
    }

    [[nodiscard]] Matrix3f slopes(int node, const Path& path) const
    {
        Matrix3f result;
        for (const int axis : path) {
            for (int c = 0; c < 3; ++c)
                result(c, axis) =
                    (nodes_[node + strides_[axis]][c] - nodes_[node][c]) * static_cast<float>(cells_);
            node += strides_[axis];
        }
        return result;
    }

    [[nodiscard]] bool sound(const Matrix3f& slopes) const
    {
        return staysPositive(slopes, 1e-6F) &&
               (slopes.squaredNorm() < bound_ ||
                staysPositive(bound_ * Matrix3f::Identity() - slopes.transpose() * slopes, 0));
    }

    /// Brings a faulty tetrahedron a little nearer to its first shape, around its center.
    bool relax(int node, const Path& path)
    {
        const Matrix3f now = slopes(node, path);
        if (sound(now))
            return false;
        float share = 0.96F;
        while (share > 0.5F && !sound(weakened(now, share + 0.02F)))
            share -= 0.04F;
        const Matrix3f change = (weakened(now, share) - now) / static_cast<float>(cells_);
        Vector3f shift = -(3 * change.col(path[0]) + 2 * change.col(path[1]) + change.col(path[2])) / 4;
        for (int corner = 0; corner < 4; ++corner) {
            Color& color = nodes_[node];
            color = clipped({color[0] + shift[0], color[1] + shift[1], color[2] + shift[2]});
            if (corner < 3) {
                shift += change.col(path[corner]);
                node += strides_[path[corner]];
            }
        }
        return true;
    }

    std::vector<Color>& nodes_;
    int cells_;
    std::array<int, 3> strides_;
    float bound_;
};

} // namespace

void unfold(Table& table, float steepest)
{
    // A slightly weaker look cures shallow faults. Deep ones are few, and are mended where they are.
    constexpr float slight = 0.98F;
    Lattice lattice(table, steepest);
    std::vector<int> suspects = lattice.faults();
    float share = lattice.soundShare(suspects);
    if (share < slight) {
        Table mended = table;
        weaken(mended, slight);
        Lattice mending(mended, steepest);
        // A table follows a slider, so the mending has a budget of cells.
        for (Index budget = 12'000; !suspects.empty() && budget > 0; budget -= 300 + std::ssize(suspects))
            suspects = mending.relax(suspects);
        if (const float rest = mending.soundShare(suspects); rest * slight > share) {
            table.nodes = std::move(mended.nodes);
            share = rest;
        }
    }
    if (share < 1)
        weaken(table, share);
}

} // namespace otlab::color
