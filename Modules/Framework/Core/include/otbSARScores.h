// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARScores_h
#define otbSARScores_h

#include <cstdint>

namespace otb::sar
{

/** The values of a detection mask. */
constexpr std::uint8_t MaskClutter = 0;
constexpr std::uint8_t MaskDetection = 1;
constexpr std::uint8_t MaskNoData = 255;

/** The false-alarm probabilities that can be asked for. */
constexpr double LowestPfa = 1e-30;
constexpr double HighestPfa = 0.5;

/** The score of a pixel that was not tested. Every real score is at least 0. */
constexpr float ScoreNoData = -1;

} // namespace otb::sar

#endif
