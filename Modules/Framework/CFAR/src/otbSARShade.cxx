// SPDX-License-Identifier: Apache-2.0
#include "otbSARShade.h"

namespace otb::sar
{

Shade::Shade(const Rect& block) : m_Levels(block.Cells(CoarseLevel::PatchSide).Pixels(2))
{
  m_Levels.Fill(LeftOut);
}

void Shade::AddLevels(const Rect& row, const float* levels)
{
  constexpr Index side = CoarseLevel::PatchSide;
  constexpr Index inset = side / 2 - 1;
  const Index down = row.y % side - inset;
  for (Index patch = row.x / side; (down == 0 || down == 1) && patch * side < row.Right(); ++patch)
  {
    for (const Index right : {0, 1})
    {
      if (const Index x = patch * side + inset + right; x >= row.x && x < row.Right())
      {
        *m_Levels.At(2 * patch + right, row.y / side * 2 + down) = levels[x - row.x];
      }
    }
  }
}

void Shade::Hide(const CoarseLevel& coarse, const Rect& pixels, const PlaneView<FixedDecibel>& contrast) const
{
  // A patch's own level varies by about a tenth of the target height, and by far more in an oversampled or filtered
  // image. Hiding its dark grains would narrow the law, so nearly all the patches around must be dark, and by 1 dB at
  // least.
  const auto deadBand = static_cast<float>(std::clamp(coarse.TargetHeight() / 4, StepsPerDecibel, 6 * StepsPerDecibel));
  constexpr double darkShare = 0.8;
  const Rect patches = pixels.Cells(CoarseLevel::PatchSide);
  for (Index row = patches.y; row < patches.Bottom(); ++row)
  {
    for (Index column = patches.x; column < patches.Right(); ++column)
    {
      const float* upper = m_Levels.At(2 * column, 2 * row);
      const float* lower = m_Levels.At(2 * column, 2 * row + 1);
      const float level = ((upper[0] + upper[1]) + (lower[0] + lower[1])) / 4;
      const Rect patch = Rect{column, row, 1, 1}.Pixels(CoarseLevel::PatchSide).Within(pixels);
      // Right beside an edge, half of the patches will do if they are twice as dark.
      const bool isShaded = coarse.DepthUnder(level, patch.x, patch.y, deadBand, darkShare) > 0 ||
                            coarse.DepthUnder(level, patch.x, patch.y, 2 * deadBand) > 0;
      for (Index y = patch.y; isShaded && y < patch.Bottom(); ++y)
      {
        std::transform(contrast.At(patch.x, y), contrast.At(patch.Right(), y), contrast.At(patch.x, y),
                       [](FixedDecibel value) { return std::min(value, FixedZero); });
      }
    }
  }
}

} // namespace otb::sar
