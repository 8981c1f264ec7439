// SPDX-License-Identifier: Apache-2.0
#include "otbSARPhasePlanes.h"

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

float TypicalRise(const std::vector<Block>& blocks, std::size_t axis, float rise)
{
  float variance = std::numeric_limits<float>::infinity();
  for (int round = 0; round < Rounds; ++round)
  {
    std::array<float, 3> sums{std::numeric_limits<float>::min(), 0, 0};
    for (const Block& block : blocks)
    {
      const float residual = Wrapped(block.rises[axis] - rise);
      const float weight = Damped(block.riseWeights[axis], residual, variance);
      sums = {sums[0] + weight, sums[1] + weight * residual, sums[2] + weight * residual * residual};
    }
    const float step = sums[1] / sums[0];
    rise += step;
    variance = std::max(sums[2] / sums[0] - step * step, 1e-10F);
  }
  return rise;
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
  float variance = std::numeric_limits<float>::infinity();
  for (int round = 0; round < Rounds; ++round)
  {
    vnl_matrix_fixed<double, 3, 3> normal(0.0);
    vnl_vector_fixed<double, 3> phases(0.0);
    vnl_vector_fixed<double, 3> gains(0.0);
    double squares = 0;
    for (const Block& block : blocks)
    {
      const float residual = Wrapped(block.phase - node.phase - node.slopeX * block.x - node.slopeY * block.y);
      const double weight = Damped(block.weight, residual, variance);
      const std::array<double, 3> terms{weight, weight * block.x, weight * block.y};
      for (unsigned row = 0; row < 3; ++row)
      {
        normal(row, 0) += terms[row];
        normal(row, 1) += terms[row] * block.x;
        normal(row, 2) += terms[row] * block.y;
        phases[row] += terms[row] * residual;
        gains[row] += terms[row] * block.logGain;
      }
      squares += weight * residual * residual;
    }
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
