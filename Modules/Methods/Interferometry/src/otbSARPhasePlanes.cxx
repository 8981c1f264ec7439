// SPDX-License-Identifier: Apache-2.0
#include "otbSARPhasePlanes.h"

#include "otbSARVectorised.h"

#include <vnl/vnl_inverse.h>
#include <vnl/vnl_vector_fixed.h>

namespace otb::sar
{
namespace
{

constexpr int Rounds = 6;

/** Residuals are taken to follow Student's law with two degrees of freedom, which leaves movers next to no weight. */
float Damped(float weight, float residual, float variance)
{
  return weight / (1 + residual * residual / (2 * variance));
}

/** One member of all blocks, side by side for the vector units. */
template <class TMember>
std::vector<float> ColumnOf(const std::vector<Block>& blocks, const TMember& member)
{
  std::vector<float> values(blocks.size());
  std::transform(blocks.begin(), blocks.end(), values.begin(), member);
  return values;
}

float TypicalRise(const std::vector<Block>& blocks, std::size_t axis, float rise)
{
  const std::vector<float> rises = ColumnOf(blocks, [&](const Block& block) { return block.rises[axis]; });
  const std::vector<float> weights = ColumnOf(blocks, [&](const Block& block) { return block.riseWeights[axis]; });
  std::vector<std::array<float, 4>> terms(blocks.size());
  float variance = std::numeric_limits<float>::infinity();
  for (int round = 0; round < Rounds; ++round)
  {
    ForEachLane(blocks.size(),
                [own = rises.data(), given = weights.data(), term = terms.data(), rise, variance](std::size_t i)
                {
                  const float residual = Wrapped(own[i] - rise);
                  const float weight = Damped(given[i], residual, variance);
                  term[i][0] = weight;
                  term[i][1] = weight * residual;
                  term[i][2] = weight * residual * residual;
                  term[i][3] = 0;
                });
    std::array<float, 3> sums{std::numeric_limits<float>::min(), 0, 0};
    for (const auto& term : terms)
    {
      sums = {sums[0] + term[0], sums[1] + term[1], sums[2] + term[2]};
    }
    const float step = sums[1] / sums[0];
    rise += step;
    variance = std::max(sums[2] / sums[0] - step * step, 1e-10F);
  }
  return rise;
}

/** The weighted sums of 1, x, y, the residual and the log-gain, each times 1, x, y and the residual. */
using PlaneSums = std::array<std::array<double, 4>, 5>;

PlaneSums SumsOf(const std::vector<Block>& blocks, const std::vector<float>& residuals,
                 const std::vector<float>& weights)
{
  using Terms [[gnu::vector_size(4 * sizeof(double))]] = double;
  return Vectorised(
      [&]
      {
        std::array<Terms, 5> sums{};
        for (std::size_t i = 0; i < blocks.size(); ++i)
        {
          const double x = blocks[i].x;
          const double y = blocks[i].y;
          const double residual = residuals[i];
          const Terms terms = double{weights[i]} * Terms{1, x, y, residual};
          sums[0] += terms;
          sums[1] += terms * x;
          sums[2] += terms * y;
          sums[3] += terms * residual;
          sums[4] += terms * double{blocks[i].logGain};
        }
        PlaneSums result{};
        std::memcpy(result.data(), sums.data(), sizeof(result));
        return result;
      });
}

} // namespace

Node FitPlanes(const std::vector<Block>& blocks, Node node, double ridge)
{
  std::complex<float> phasor;
  for (const Block& block : blocks)
  {
    phasor += std::polar(block.weight, block.phase - node.slopeX * block.x - node.slopeY * block.y);
  }
  node.phase = std::arg(phasor);
  const std::vector<float> xs = ColumnOf(blocks, std::mem_fn(&Block::x));
  const std::vector<float> ys = ColumnOf(blocks, std::mem_fn(&Block::y));
  const std::vector<float> measured = ColumnOf(blocks, std::mem_fn(&Block::phase));
  const std::vector<float> given = ColumnOf(blocks, std::mem_fn(&Block::weight));
  std::vector<float> residuals(blocks.size());
  std::vector<float> weights(blocks.size());
  float variance = std::numeric_limits<float>::infinity();
  for (int round = 0; round < Rounds; ++round)
  {
    ForEachLane(blocks.size(),
                [x = xs.data(), y = ys.data(), phase = measured.data(), own = given.data(), residual = residuals.data(),
                 weight = weights.data(), node, variance](std::size_t i)
                {
                  residual[i] = Wrapped(phase[i] - node.phase - node.slopeX * x[i] - node.slopeY * y[i]);
                  weight[i] = Damped(own[i], residual[i], variance);
                });
    const PlaneSums sums = SumsOf(blocks, residuals, weights);
    vnl_matrix_fixed<double, 3, 3> normal;
    for (unsigned column = 0; column < 3; ++column)
    {
      normal.set_column(column, sums[column].data());
    }
    const vnl_vector_fixed<double, 3> phases(sums[3].data());
    const vnl_vector_fixed<double, 3> gains(sums[4].data());
    const double squares = sums[3][3];
    normal(1, 1) += ridge * normal(0, 0);
    normal(2, 2) += ridge * normal(0, 0);
    const vnl_matrix_fixed<double, 3, 3> inverse = vnl_inverse(normal);
    const vnl_vector_fixed<double, 3> step = inverse * phases;
    node.phase += static_cast<float>(step[0]);
    node.slopeX += static_cast<float>(step[1]);
    node.slopeY += static_cast<float>(step[2]);
    node.gain = static_cast<float>(std::exp((inverse * gains)[0]));
    variance = static_cast<float>(std::max((squares - dot_product(step, phases)) / normal(0, 0), 1e-10));
  }
  return node;
}

std::optional<Node> FitNode(const BlockSample& sample, const Rect& place, Index cellWidth, Index cellHeight)
{
  std::vector<Block> blocks;
  blocks.reserve(256);
  std::array<std::complex<double>, 2> stepSums{};
  const Rect near = Rect{place.x - 2, place.y - 2, 4, 4}.Within(sample.grid);
  for (Index index = 0; index < near.Area(); ++index)
  {
    const BlockSample::Cell& cell = sample.cells[near.Nth(index).y * sample.grid.width + near.Nth(index).x];
    stepSums = {stepSums[0] + cell.stepSums[0], stepSums[1] + cell.stepSums[1]};
    for (Block block : cell.blocks)
    {
      block.x -= static_cast<float>(place.x * cellWidth);
      block.y -= static_cast<float>(place.y * cellHeight);
      const auto taper = [](float offset, Index side)
      {
        const float share = offset / static_cast<float>(2 * side + 1);
        return 1 - share * share;
      };
      block.weight *= taper(block.x, cellWidth) * taper(block.y, cellHeight);
      blocks.push_back(block);
    }
  }
  if (blocks.empty())
  {
    return std::nullopt;
  }
  const auto slope = [&](std::size_t axis)
  { return TypicalRise(blocks, axis, static_cast<float>(std::arg(stepSums[axis]))) / BlockSample::BlockSide; };
  return FitPlanes(blocks, {0, slope(0), slope(1)}, 4);
}

void FillGaps(std::vector<std::optional<Node>>& nodes, Index width)
{
  const auto count = static_cast<Index>(nodes.size());
  for (const Index step : {Index{1}, Index{-1}, width, -width})
  {
    const Index direction = step > 0 ? 1 : -1;
    for (Index index = step > 0 ? step : count - 1 + step; index >= 0 && index < count; index += direction)
    {
      if (!nodes[index] && (std::abs(step) == width || index / width == (index - step) / width))
      {
        nodes[index] = nodes[index - step];
      }
    }
  }
}

} // namespace otb::sar
