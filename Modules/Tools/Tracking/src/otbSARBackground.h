// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARBackground_h
#define otbSARBackground_h

#include "otbSARFrameGeometry.h"
#include "otbSARThreads.h"

namespace otb::sar
{

/** The ground without its movers, from LogAmplitudes of frames on one grid. */
class Background
{
public:
  static constexpr std::size_t MostSamples = 32;

  /** The samples are spread over time, and NaN where they have no pixel. */
  Background(std::vector<cv::Mat1f> samples, float leastNoise, const Threads& threads);

  /** The typical deviation of a pixel in time. */
  float Noise() const
  {
    return m_Noise;
  }

  /** Takes out of a frame the slow changes of gain, as from the antenna's pattern. Returns false if it
   * shows nothing but the background, or none of it. */
  bool Level(cv::Mat1f& frame) const;

  struct Excess
  {
    /** How far each pixel of a small patch lies beyond both the ground and its own surroundings. */
    cv::Mat1f depth;
    /** The same over the noise. Both are zero where nothing is known. */
    cv::Mat1f contrast;
  };
  /** For a levelled frame. */
  Excess ExcessOf(const cv::Mat1f& frame, bool isShadow) const;

private:
  /** For one polarity, with the sign that makes its movers low. */
  struct Side
  {
    cv::Mat1f ground;
    cv::Mat1f noise;
  };
  Side SideOf(const cv::Mat1f& median, const cv::Mat1f& high, const cv::Mat1f& spread) const;

  cv::Mat1f m_Median;
  float m_Noise = 0;
  Side m_Shadows;
  Side m_Echoes;
};

} // namespace otb::sar

#endif
