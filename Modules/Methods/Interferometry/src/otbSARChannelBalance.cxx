// SPDX-License-Identifier: Apache-2.0
//
// The plan: BlockSample measures the phase and the gain on small blocks. FitNode fits planes to them around each node
// of a grid, and FillGaps covers the nodes without blocks. Corrections interpolates between the nodes, and unwraps the
// phase by their slopes.
#include "otbSARChannelBalance.h"

#include "otbSARPhasePlanes.h"
#include "otbSARError.h"
#include "otbSARQuantile.h"
#include "otbSARVectorised.h"

#include <optional>
#include <utility>

namespace otb::sar
{
namespace
{

constexpr double LeastCoherence = 0.25;
constexpr double PoorCoherence = 0.7;

Index CellSide(Index pixels)
{
  constexpr Index mostCells = 255;
  return std::max<Index>(64, DivideRoundingUp(pixels, mostCells * BlockSample::BlockSide) * BlockSample::BlockSide);
}

/** The coherence that the better tenth of the cells reach. Products of neighbouring blocks average to 0 in noise. */
double BestCoherence(const BlockSample& sample)
{
  std::vector<double> coherences;
  for (const BlockSample::Cell& cell : sample.cells)
  {
    if (cell.steps > 0)
    {
      coherences.push_back(
          std::sqrt((std::abs(cell.stepSums[0]) + std::abs(cell.stepSums[1])) / static_cast<double>(cell.steps)));
    }
  }
  return coherences.empty() ? 1 : Quantile(coherences, 0.9);
}

double PowerOf(const BlockSample::Cell& cell)
{
  return (cell.forePower + cell.aftPower) / static_cast<double>(std::max<Index>(cell.pixels, 1));
}

/** A cell that is 50 dB above the typical one holds a broken pixel, which would set the mean power of the scene. */
double GreatestOrdinaryPower(const BlockSample& sample)
{
  std::vector<double> powers;
  for (const BlockSample::Cell& cell : sample.cells)
  {
    powers.insert(powers.end(), cell.blocks.empty() ? 0 : 1, PowerOf(cell));
  }
  return powers.empty() ? 0 : 1e5 * Quantile(powers, 0.49);
}

/** Sums up, for the log, the corrections at the places of the blocks. */
std::string DescribeCorrections(const ChannelBalance& balance, const BlockSample& sample)
{
  std::vector<float> phases;
  std::vector<float> gains;
  std::complex<double> mean;
  for (const BlockSample::Cell& cell : sample.cells)
  {
    const std::size_t stride = cell.blocks.size() / 4 + 1;
    for (std::size_t index = 0; index < cell.blocks.size(); index += stride)
    {
      const Block& block = cell.blocks[index];
      balance.Corrections({std::lround(block.x), std::lround(block.y), 1, 1}, &phases.emplace_back(),
                          &gains.emplace_back());
      mean += std::polar<double>(block.weight, phases.back());
    }
  }
  for (float& phase : phases)
  {
    phase = std::abs(Wrapped(phase - static_cast<float>(std::arg(mean))));
  }
  const auto rounded = [](double value) { return std::round(1000 * value) / 1000 + 0.0; };
  return Text("The channels are balanced. Phase offset: ", rounded(std::arg(mean)), " rad, and within ",
              rounded(Quantile(phases, 0.9)),
              " rad of that over 90 % of the scene. Gain of the fore channel over the aft: ",
              rounded(20 * std::log10(double{Quantile(gains, 0.5)})), " dB.");
}

} // namespace

ChannelBalance::ChannelBalance(const SceneWith<Channels>& scene, Balancing balancing)
  : m_Balancing(balancing), m_CellWidth(CellSide(scene.image.width)), m_CellHeight(CellSide(scene.image.height))
{
  const BlockSample sample(scene, m_CellWidth, m_CellHeight);
  const double greatestPower = GreatestOrdinaryPower(sample);
  BlockSample::Cell all;
  std::vector<float> coherences;
  for (const BlockSample::Cell& cell : sample.cells)
  {
    if (PowerOf(cell) <= greatestPower)
    {
      all.pixels += cell.pixels;
      all.forePower += cell.forePower;
      all.aftPower += cell.aftPower;
    }
    all.differs = all.differs || cell.differs;
    std::transform(cell.blocks.begin(), cell.blocks.end(), std::back_inserter(coherences),
                   [](const Block& block) { return block.coherence; });
  }
  if (coherences.empty())
  {
    throw Error("No pixel has an echo in both channels: all are zero, no-data or masked. Check -nodata and -mask.");
  }
  if (!all.differs)
  {
    throw Error("The two channels are the same image. Give the fore channel as -in1 and the aft one as -in2; if they "
                "are two bands of one file, add -channel 1:2.");
  }
  m_Coherence = Quantile(coherences, 0.5);
  m_BestCoherence = BestCoherence(sample);
  m_Power = (balancing == Balancing::None ? std::sqrt(all.forePower * all.aftPower) : all.forePower) /
            static_cast<double>(all.pixels);

  m_Nodes.Reset({0, 0, sample.grid.width + 1, sample.grid.height + 1});
  m_Nodes.Fill({});
  if (balancing == Balancing::None)
  {
    return;
  }
  if (all.pixels < 9)
  {
    throw Error("Only ", all.pixels,
                " pixels are too few to balance the channels. Use a larger image, or -balance none.");
  }
  RequireCoherence();
  if (balancing == Balancing::Global)
  {
    for (const BlockSample::Cell& cell : sample.cells)
    {
      std::transform(cell.blocks.begin(), cell.blocks.end(), std::back_inserter(all.blocks),
                     [](Block block)
                     {
                       block.x = block.y = 0; // All in one place, so that the planes are level.
                       return block;
                     });
    }
    m_Nodes.Fill(FitPlanes(all.blocks, {}, 1));
  }
  else
  {
    std::vector<std::optional<Node>> nodes(m_Nodes.rect.Area());
    scene.threads.ForEach(m_Nodes.rect.Area(), [&](Index index)
                          { nodes[index] = FitNode(sample, m_Nodes.rect.Nth(index), m_CellWidth, m_CellHeight); });
    FillGaps(nodes, m_Nodes.rect.width);
    std::transform(nodes.begin(), nodes.end(), m_Nodes.data, [](const auto& node) { return node.value(); });
  }
  m_Description = DescribeCorrections(*this, sample);
}

void ChannelBalance::Corrections(const Rect& row, float* phase, float* gain) const
{
  const auto width = static_cast<float>(m_CellWidth);
  const auto height = static_cast<float>(m_CellHeight);
  const float down = static_cast<float>(row.y % m_CellHeight) / height;
  const Index nodeRow = row.y / m_CellHeight;
  // The slopes tell how many whole turns lie between two nodes.
  const auto rise = [](float from, float to, float expected) { return expected + Wrapped(to - from - expected); };
  const auto onRow = [&](Index column)
  {
    const Node& top = *m_Nodes.At(column, nodeRow);
    const Node& bottom = *m_Nodes.At(column, nodeRow + 1);
    Node node;
    node.phase = Wrapped(top.phase + down * rise(top.phase, bottom.phase, height * (top.slopeY + bottom.slopeY) / 2));
    node.slopeX = top.slopeX + down * (bottom.slopeX - top.slopeX);
    node.gain = top.gain + down * (bottom.gain - top.gain);
    return node;
  };
  Node right = onRow(row.x / m_CellWidth);
  for (Index column = row.x / m_CellWidth; column * m_CellWidth < row.Right(); ++column)
  {
    const Node left = std::exchange(right, onRow(column + 1));
    const float phaseStep = rise(left.phase, right.phase, width * (left.slopeX + right.slopeX) / 2) / width;
    const float gainStep = (right.gain - left.gain) / width;
    const Index start = column * m_CellWidth;
    const auto last = static_cast<int>(std::min(m_CellWidth, row.Right() - start));
    const auto first = static_cast<int>(std::max<Index>(row.x - start, 0));
    ForEachLane(last - first,
                [=, offset = start - row.x + first](int i)
                {
                  phase[offset + i] = left.phase + static_cast<float>(first + i) * phaseStep;
                  gain[offset + i] = left.gain + static_cast<float>(first + i) * gainStep;
                });
  }
}

bool ChannelBalance::IsCoherent() const
{
  return m_BestCoherence >= LeastCoherence;
}

void ChannelBalance::RequireCoherence() const
{
  if (!IsCoherent())
  {
    throw Error("The two channels have next to no coherence: even the best tenth of the scene stays under ",
                LeastCoherence,
                ". Give two channels of one acquisition, co-registered to a tenth of a pixel, and "
                "remove any fringes that are less than 20 pixels apart.");
  }
}

Findings ChannelBalance::Describe() const
{
  Findings findings{{m_Balancing == Balancing::None ? "The channels are not balanced." : m_Description}, {}};
  if (!IsCoherent())
  {
    findings.warnings.emplace_back(
        "The two channels have next to no coherence. Check that they are of one acquisition, "
        "and co-registered.");
    return findings;
  }
  findings.notes.push_back(Text("Median coherence: ", m_Coherence, "."));
  if (m_Coherence < PoorCoherence)
  {
    findings.warnings.push_back(Text("The coherence is under ", PoorCoherence,
                                     " in most of the scene, so only strong "
                                     "movers stand out there. Check the co-registration, and mask water and shadow."));
  }
  return findings;
}

} // namespace otb::sar
