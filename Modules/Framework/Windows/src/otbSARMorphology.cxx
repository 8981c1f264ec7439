// SPDX-License-Identifier: Apache-2.0
#include "otbSARMorphology.h"

#include "otbSARScoreTable.h"

#include <cmath>
#include <vector>

namespace otb::sar
{
namespace
{

/** Dilates by a shape that reaches halfWidths[d] columns either way at d rows from its centre, and narrows with d. */
void Dilate(const PlaneView<std::uint8_t>& flags, const std::vector<int>& halfWidths)
{
  if (flags.rect.Area() <= 0)
  {
    return;
  }
  const Index width = flags.rect.width;
  const auto outOfReach = static_cast<std::uint16_t>(halfWidths.size());
  const Plane<std::uint16_t> rowsToFlag(flags.rect);
  const std::vector<std::uint16_t> beyond(width, outOfReach);
  for (Index row = 0; row < flags.rect.height; ++row)
  {
    const std::uint8_t* flag = flags.data + row * width;
    std::uint16_t* distance = rowsToFlag.data + row * width;
    const std::uint16_t* above = row > 0 ? distance - width : beyond.data();
    for (Index x = 0; x < width; ++x)
    {
      distance[x] = flag[x] != 0 ? 0 : std::min<std::uint16_t>(above[x] + 1, outOfReach);
    }
  }

  std::vector<int> reachAt = halfWidths;
  reachAt.push_back(-1);
  for (Index row = flags.rect.height - 1; row >= 0; --row)
  {
    std::uint8_t* flag = flags.data + row * width;
    std::uint16_t* distance = rowsToFlag.data + row * width;
    const std::uint16_t* below = row + 1 < flags.rect.height ? distance + width : beyond.data();
    int reach = -1;
    for (Index x = 0; x < width; ++x)
    {
      distance[x] = std::min<std::uint16_t>(distance[x], below[x] + 1);
      reach = std::max(reach - 1, reachAt[distance[x]]);
      flag[x] = reach >= 0 ? 1 : 0;
    }
    reach = -1;
    for (Index x = width - 1; x >= 0; --x)
    {
      reach = std::max(reach - 1, reachAt[distance[x]]);
      flag[x] |= reach >= 0 ? 1 : 0;
    }
  }
}

} // namespace

void OpenDetections(const PlaneView<std::uint8_t>& mask, Index radius)
{
  const std::vector<int> square(radius + 1, static_cast<int>(radius));
  // The rim makes the outside count as clutter. Growing the clutter erodes the detections.
  Plane<std::uint8_t> flags(mask.rect.Padded(1));
  flags.Fill(1);
  const Rect rect = mask.rect;
  for (Index y = rect.y; y < rect.Bottom(); ++y)
  {
    std::transform(mask.At(rect.x, y), mask.At(rect.Right(), y), flags.At(rect.x, y),
                   [](std::uint8_t value) { return value != MaskDetection; });
  }
  Dilate(flags, square);
  std::transform(flags.data, flags.data + flags.rect.Area(), flags.data, [](std::uint8_t flag) { return flag == 0; });
  Dilate(flags, square);
  for (Index y = rect.y; y < rect.Bottom(); ++y)
  {
    std::transform(mask.At(rect.x, y), mask.At(rect.Right(), y), flags.At(rect.x, y), mask.At(rect.x, y),
                   [](std::uint8_t value, std::uint8_t kept)
                   { return value == MaskDetection && kept == 0 ? MaskClutter : value; });
  }
}

void GrowByDisc(const PlaneView<std::uint8_t>& flags, Index radius)
{
  std::vector<int> halfWidths;
  for (Index row = 0; row <= radius; ++row)
  {
    halfWidths.push_back(static_cast<int>(std::sqrt(static_cast<double>(radius * radius - row * row))));
  }
  Dilate(flags, halfWidths);
}

} // namespace otb::sar
