// SPDX-License-Identifier: Apache-2.0
//
// The plan: OpenCV's enhanced correlation coefficient (Evangelidis and Psarakis, IEEE TPAMI 30(10), 2008) fits the
// affine map. It needs a start within about a pixel, which the correlation of some patches gives.
#include "otbSARFrameMatch.h"

#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>

namespace otb::sar
{
namespace
{

cv::Mat1f DetailOn(const FrameDetail& key, const FrameDetail& frame, const Affine& map)
{
  cv::Mat1f values = Resampled(frame.values, map, key.values.size(), cv::INTER_LINEAR);
  cv::patchNaNs(values, 0);
  return values;
}

struct PatchPeak
{
  cv::Point2d shift;
  double correlation = 0;
};

PatchPeak FindPatch(const cv::Mat1f& key, const cv::Rect& patch, const cv::Mat1f& other, int reach)
{
  const cv::Rect searched = Padded(patch, reach, other.size());
  cv::Mat1f surface;
  cv::matchTemplate(other(searched), key(patch), surface, cv::TM_CCORR);
  PatchPeak peak;
  cv::Point top;
  cv::minMaxLoc(surface, nullptr, &peak.correlation, nullptr, &top);
  peak.correlation /= cv::norm(key(patch)) * cv::norm(other(cv::Rect(searched.tl() + top, patch.size()))) + 1e-9;
  peak.shift = searched.tl() + top - patch.tl();
  return peak;
}

/** The guess, corrected by the shift, turn and scale that most of nine patches agree on. */
Affine CorrectedByPatches(const FrameDetail& key, const FrameDetail& frame, const Affine& guess)
{
  constexpr int reach = 12;
  const cv::Mat1f guessed = DetailOn(key, frame, guess);
  const cv::Size side(std::min(40, guessed.cols / 2), std::min(40, guessed.rows / 2));
  std::vector<cv::Point2f> from;
  std::vector<cv::Point2f> to;
  for (int index = 0; index < 9; ++index)
  {
    const cv::Point corner((guessed.cols - side.width) * (1 + 2 * (index % 3)) / 6,
                           (guessed.rows - side.height) * (1 + 2 * (index / 3)) / 6);
    if (const PatchPeak peak = FindPatch(key.values, {corner, side}, guessed, reach); peak.correlation > 0.1)
    {
      from.emplace_back(corner + cv::Point(side / 2));
      to.push_back(from.back() + cv::Point2f(peak.shift));
    }
  }
  constexpr int fewest = 4;
  cv::Mat1b agree;
  const cv::Mat fit = from.size() < fewest ? cv::Mat() : cv::estimateAffinePartial2D(from, to, agree, cv::RANSAC, 1.5);
  if (fit.empty() || cv::countNonZero(agree) < fewest)
  {
    return guess;
  }
  Affine correction = Affine::eye();
  std::copy_n(fit.ptr<double>(), 6, correction.val);
  return guess * correction;
}

/** Whether a map is one that a sequence can have so near a guess, and its correlation more than chance gives. */
bool IsCredible(const FrameMatch& match, const Affine& guess, double pixels)
{
  constexpr double pixelsPerSample = 8;
  const Affine change = guess.inv() * match.map - Affine::eye();
  return cv::norm(change.get_minor<2, 2>(0, 0)) < 0.3 && match.overlap > 0.1 &&
         match.correlation > std::max(0.1, 7 * std::sqrt(pixelsPerSample / (pixels * match.overlap)));
}

} // namespace

FrameDetail::FrameDetail(const cv::Mat1f& frame, int step)
{
  cv::Mat1f logs = LogAmplitudes(frame, step, 0.8);
  known = Known(logs);
  logs -= Smoothed(logs, {4, 4});
  const float deviation = 1.48F * MedianOf(cv::abs(logs));
  if (deviation > 1e-5F)
  {
    // Clipped, so that a few movers and glints do not outweigh the ground.
    cv::patchNaNs(logs, 0);
    values = cv::max(cv::min(logs / deviation, 4), -4);
  }
}

std::optional<FrameMatch> MatchNear(const FrameDetail& key, const FrameDetail& frame, const Affine& guess)
{
  cv::Mat1f map;
  // This way round it takes the gradients of the key, which has less noise.
  cv::Mat(CorrectedByPatches(key, frame, guess).inv().get_minor<2, 3>(0, 0)).convertTo(map, CV_32F);
  // OpenCV takes a mask for one image alone, so the frame's is laid on the key.
  cv::Mat1b common;
  cv::warpAffine(frame.known, common, map, key.known.size(), cv::INTER_NEAREST);
  common &= key.known;
  FrameMatch match;
  try
  {
    match.correlation = cv::findTransformECC(frame.values, key.values, map, cv::MOTION_AFFINE,
                                             {cv::TermCriteria::COUNT | cv::TermCriteria::EPS, 20, 2e-4}, common,
                                             /*gaussFiltSize=*/1);
  }
  catch (const cv::Exception& failure)
  {
    if (failure.code != cv::Error::StsNoConv)
    {
      throw;
    }
    return std::nullopt;
  }
  std::copy(map.begin(), map.end(), match.map.val);
  match.map = match.map.inv();
  const double pixels = cv::countNonZero(key.known);
  match.overlap = cv::countNonZero(common) / pixels;
  return IsCredible(match, guess, pixels) ? std::optional(match) : std::nullopt;
}

std::optional<FrameMatch> MatchFar(const FrameDetail& key, const FrameDetail& frame, const Affine& guess)
{
  const cv::Size size = key.values.size();
  const cv::Size side(std::min(96, size.width / 2), std::min(96, size.height / 2));
  const cv::Rect middle(cv::Point((size - side) / 2), side);
  const cv::Point2d centre(size / 2);
  Affine best = guess;
  double highest = 0;
  for (int degrees = -12; degrees <= 12; degrees += 2)
  {
    for (const double scale : {0.93, 0.965, 1.0, 1.035, 1.07})
    {
      const double cosine = scale * std::cos(degrees * CV_PI / 180);
      const double sine = scale * std::sin(degrees * CV_PI / 180);
      const Affine tried =
          guess * Translation(centre) * Affine(cosine, -sine, 0, sine, cosine, 0, 0, 0, 1) * Translation(-centre);
      if (const PatchPeak peak =
              FindPatch(key.values, middle, DetailOn(key, frame, tried), std::max(size.width, size.height) / 3);
          peak.correlation > highest)
      {
        highest = peak.correlation;
        best = tried * Translation(peak.shift);
      }
    }
  }
  return MatchNear(key, frame, best);
}

} // namespace otb::sar
