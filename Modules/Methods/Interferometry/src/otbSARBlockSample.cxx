// SPDX-License-Identifier: Apache-2.0
#include "otbSARBlockSample.h"

#include "otbSARQuantile.h"
#include "otbSARVectorised.h"

#include <cmath>

namespace otb::sar
{
namespace
{

using Cell = BlockSample::Cell;
constexpr Index Side = BlockSample::BlockSide;

// A scene with no more usable pixels than this is measured whole. Of a larger one, each cell gives a patch.
constexpr Index WholeScenePixels = 4 << 20;
constexpr Index PatchSide = 4 * Side;

/** Noise has a coherence of about an eighth here, and weighs next to nothing. A bright mover weighs no more than
 * coherent clutter. */
float WeightOf(double squaredCoherence)
{
  const double cube = squaredCoherence * squaredCoherence * squaredCoherence;
  return static_cast<float>(1e-7 + cube / (cube + 1.0 / 64));
}

/** The pixels of a block that have an echo in both channels. */
struct BlockPixels
{
  /** The phase without that of movers, which in a crowd lie in most blocks. */
  double ClutterPhase() const
  {
    // Clutter leaves 6 times its median residue in 1 pixel of 64.
    constexpr double greatestResidue = 6;
    // In the first estimate, a bright pixel weighs no more than any other.
    std::array<double, Side * Side> realShares;
    std::array<double, Side * Side> imaginaryShares;
    ForEachLane(count,
                [this, real = realShares.data(), imaginary = imaginaryShares.data()](Index i)
                {
                  real[i] = reals[i] / powers[i];
                  imaginary[i] = imaginaries[i] / powers[i];
                });
    std::complex<double> turn;
    for (Index i = 0; i < count; ++i)
    {
      turn += std::complex(realShares[i], imaginaryShares[i]);
    }
    turn = std::polar(1.0, std::arg(turn));
    std::array<double, Side * Side> residues;
    ForEachLane(count, [this, turn, residue = residues.data()](Index i)
                { residue[i] = std::abs(powers[i] - 2 * (reals[i] * turn.real() + imaginaries[i] * turn.imag())); });
    const double limit = greatestResidue * (count > 0 ? MedianOfFew(residues.data(), static_cast<int>(count)) : 0);
    std::complex<double> sum;
    for (Index i = 0; i < count; ++i)
    {
      sum += residues[i] <= limit ? std::complex(reals[i], imaginaries[i]) : 0;
    }
    return std::arg(sum);
  }

  /** Fore times the conjugate of aft, and the sum of their powers. */
  std::array<double, Side * Side> reals;
  std::array<double, Side * Side> imaginaries;
  std::array<double, Side * Side> powers;
  Index count = 0;
};

/** Returns the block's complex coherence, or 0 if it has no echo. */
std::complex<double> AddBlock(const Channels& channels, const Rect& rect, Cell& cell)
{
  BlockPixels echoes;
  std::complex<double> product;
  std::complex<double> place;
  double fore = 0;
  double aft = 0;
  Index count = 0;
  for (Index y = rect.y; y < rect.Bottom(); ++y)
  {
    for (Index x = rect.x; x < rect.Right(); ++x)
    {
      const std::complex<double> a = *channels.fore.At(x, y);
      const std::complex<double> b = *channels.aft.At(x, y);
      const double powerA = a.real() * a.real() + a.imag() * a.imag();
      const double powerB = b.real() * b.real() + b.imag() * b.imag();
      if (std::isfinite(powerA + powerB))
      {
        const std::complex own(a.real() * b.real() + a.imag() * b.imag(), a.imag() * b.real() - a.real() * b.imag());
        product += own;
        echoes.reals[echoes.count] = own.real();
        echoes.imaginaries[echoes.count] = own.imag();
        echoes.powers[echoes.count] = powerA + powerB;
        echoes.count += powerA > 0 && powerB > 0 ? 1 : 0;
        place += std::complex(static_cast<double>(x), static_cast<double>(y));
        fore += powerA;
        aft += powerB;
        cell.differs = cell.differs || a != b;
        ++count;
      }
    }
  }
  cell.pixels += count;
  cell.forePower += fore;
  cell.aftPower += aft;
  if (fore == 0 || aft == 0)
  {
    return 0;
  }
  const std::complex<double> coherence = std::polar(std::abs(product) / std::sqrt(fore * aft), echoes.ClutterPhase());
  const double square = std::norm(coherence);
  const double weight = WeightOf(square) * static_cast<double>(count * count) / std::pow(Side, 4);
  place /= static_cast<double>(count);
  BlockSample::Block& block = cell.blocks.emplace_back();
  block.x = static_cast<float>(place.real());
  block.y = static_cast<float>(place.imag());
  block.phase = static_cast<float>(std::arg(coherence));
  block.logGain = static_cast<float>(std::log(fore / aft) / 2);
  block.coherence = static_cast<float>(std::sqrt(square));
  block.weight = static_cast<float>(weight);
  return coherence;
}

Cell MeasurePatch(const Channels& channels, const Rect& patch)
{
  Cell cell;
  const Rect blocks = patch.Cells(Side);
  std::vector<std::complex<double>> latest(blocks.width);
  const auto addStep = [&](std::size_t axis, std::complex<double> here, std::complex<double> before)
  {
    if (const std::complex<double> step = here * std::conj(before); step != 0.0)
    {
      cell.stepSums[axis] += step;
      ++cell.steps;
      cell.blocks.back().rises[axis] = std::arg(std::complex<float>(step));
      cell.blocks.back().riseWeights[axis] = WeightOf(std::min(std::norm(here), std::norm(before)));
    }
  };
  for (Index index = 0; index < blocks.Area(); ++index)
  {
    const Index column = index % blocks.width;
    const std::complex<double> here = AddBlock(channels, blocks.Nth(index).Pixels(Side).Within(patch), cell);
    addStep(0, here, column > 0 ? latest[column - 1] : 0);
    addStep(1, here, latest[column]);
    latest[column] = here;
  }
  return cell;
}

/** The middle of a rectangle, on the grid of blocks. */
Rect PatchOf(const Rect& cell)
{
  const auto inset = [](Index size, Index wanted) { return std::max<Index>(size - wanted, 0) / (2 * Side) * Side; };
  return Rect{cell.x + inset(cell.width, PatchSide), cell.y + inset(cell.height, PatchSide), PatchSide, PatchSide}
      .Within(cell);
}

} // namespace

BlockSample::BlockSample(const SceneWith<Channels>& scene, Index cellWidth, Index cellHeight)
  : grid{0, 0, DivideRoundingUp(scene.image.width, cellWidth), DivideRoundingUp(scene.image.height, cellHeight)}
{
  cells.resize(grid.Area());
  const auto measure = [&](bool whole)
  {
    const auto partOf = [&](Index column, Index row)
    {
      const Rect cell = Rect{column * cellWidth, row * cellHeight, cellWidth, cellHeight}.Within(scene.image);
      return whole ? cell : PatchOf(cell);
    };
    const Index cellsPerRead = std::max<Index>((1 << 20) / (cellWidth * (whole ? cellHeight : PatchSide)), 1);
    for (Index row = 0; row < grid.height; ++row)
    {
      for (Index first = 0; first < grid.width; first += cellsPerRead)
      {
        const Index count = std::min(cellsPerRead, grid.width - first);
        const Rect left = partOf(first, row);
        const Channels channels =
            scene.read(Rect::Between(left.x, left.y, partOf(first + count - 1, row).Right(), left.Bottom()));
        scene.threads.ForEach(
            count, [&](Index index)
            { cells[row * grid.width + first + index] = MeasurePatch(channels, partOf(first + index, row)); });
      }
      scene.progress(0.3 * static_cast<double>(row + 1) / static_cast<double>(grid.height));
    }
  };
  if (scene.image.Area() > WholeScenePixels)
  {
    measure(false);
    Index pixels = 0;
    for (const Cell& cell : cells)
    {
      pixels += cell.pixels;
    }
    if (pixels * (cellWidth * cellHeight / (PatchSide * PatchSide)) > WholeScenePixels)
    {
      return;
    }
  }
  measure(true);
}

} // namespace otb::sar
