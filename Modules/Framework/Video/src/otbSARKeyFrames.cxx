// SPDX-License-Identifier: Apache-2.0
#include "otbSARKeyFrames.h"

#include "otbSARError.h"
#include "otbSARFrameMatch.h"

#include <opencv2/imgproc.hpp>

namespace otb::sar
{
namespace
{

// Fixed, so that no guess depends on the number of threads.
constexpr Index BatchFrames = 8;
// The key forgets over so many frames.
constexpr double KeyMemory = 64;
constexpr Index MostFailuresInARow = 30;

/** The state of the alignment as it goes through a sequence. All maps are in the pixels of the details. */
class KeyChain
{
public:
  /** The map from the key to a frame, if the frames go on as they have. */
  Affine GuessFor(Index frame) const
  {
    Affine map = m_Last.map;
    for (Index step = m_LastFrame; step < std::min(frame, m_LastFrame + BatchFrames); ++step)
    {
      map = m_Pace * map;
    }
    return map;
  }

  const FrameDetail& Key() const
  {
    return m_Key;
  }

  /** Whether a match is so much worse than the last that it may be a false one. */
  bool Doubts(const std::optional<FrameMatch>& match) const
  {
    return !match || match->correlation < 0.7 * m_Last.correlation;
  }

  /** The best of a match that is doubted, of one from the last frame's place, and of a wide search. */
  std::optional<FrameMatch> Retry(const FrameDetail& detail, std::optional<FrameMatch> best) const
  {
    for (const auto search : {MatchNear, MatchFar})
    {
      if (const auto other = Doubts(best) ? search(m_Key, detail, m_Last.map) : std::nullopt;
          other && (!best || other->correlation > best->correlation))
      {
        best = other;
      }
    }
    return best;
  }

  /** Returns the map from the first key to the frame. */
  Affine Accept(Index frame, const FrameDetail& detail, const FrameMatch& match)
  {
    m_Pace = frame == m_LastFrame + 1 ? match.map * m_Last.map.inv() : Affine::eye();
    m_Last = match;
    m_LastFrame = frame;
    m_LastDetail = detail;
    m_Pending.emplace_back(detail, match.map);
    m_HasMatched = true;
    return match.map * m_ToKey;
  }

  bool HasMatched() const
  {
    return m_HasMatched;
  }

  /** Takes the accepted frames into the key, whose speckle and movers then fade. It follows the view as that drifts. */
  void UpdateKey()
  {
    for (const auto& [detail, map] : std::exchange(m_Pending, {}))
    {
      const cv::Mat1f shown = OnGrid(detail, map);
      const cv::Mat1b known = Known(shown);
      cv::add(m_Weights, 1, m_Weights, known);
      m_Weights = cv::min(m_Weights, KeyMemory);
      cv::add(m_Key.values, (shown - m_Key.values) / m_Weights, m_Key.values, known);
      m_Key.known |= known;
    }
    if (m_Last.overlap < 0.8)
    {
      m_Key.values = OnGrid(m_Key, m_Last.map.inv());
      m_Key.known = Known(m_Key.values);
      cv::patchNaNs(m_Key.values, 0);
      m_Weights = Resampled(m_Weights, m_Last.map.inv(), m_Weights.size(), cv::INTER_NEAREST);
      m_Weights.setTo(0, ~m_Key.known);
      MoveToLast();
    }
  }

  /** Makes the last frame alone the key. */
  void RenewKey()
  {
    MoveToLast();
    Start(m_LastFrame, m_LastDetail);
  }

  void Start(Index frame, const FrameDetail& detail)
  {
    m_Key.values = detail.values.clone();
    m_Key.known = detail.known.clone();
    detail.known.convertTo(m_Weights, CV_32F, 1.0 / 255);
    m_Pending.clear();
    m_HasMatched = false;
    m_LastFrame = frame;
  }

private:
  static cv::Mat1f OnGrid(const FrameDetail& detail, const Affine& toDetail)
  {
    return Resampled(detail.values.clone().setTo(LeftOut, ~detail.known), toDetail, detail.values.size(),
                     cv::INTER_LINEAR);
  }

  void MoveToLast()
  {
    m_ToKey = m_Last.map * m_ToKey;
    m_Last = {Affine::eye(), m_Last.correlation, 1};
  }

  FrameDetail m_Key;
  Affine m_ToKey = Affine::eye();
  /** How many frames make each pixel of the key. */
  cv::Mat1f m_Weights;
  std::vector<std::pair<FrameDetail, Affine>> m_Pending;
  bool m_HasMatched = false;
  Index m_LastFrame = 0;
  FrameDetail m_LastDetail;
  FrameMatch m_Last;
  /** From the last frame but one to the last. */
  Affine m_Pace = Affine::eye();
};

/** The first frame that matches one of the next few. */
Index FirstKey(const FrameStore& store, const std::function<FrameDetail(Index)>& detailOf)
{
  for (Index first = 0, tried = 0; first + 1 < store.Count() && tried < BatchFrames; ++first)
  {
    const FrameDetail key = detailOf(first);
    tried += key.values.empty() ? 0 : 1;
    for (Index next = first + 1; !key.values.empty() && next < std::min(first + 4, store.Count()); ++next)
    {
      if (const FrameDetail other = detailOf(next);
          !other.values.empty() && (MatchNear(key, other, Affine::eye()) || MatchFar(key, other, Affine::eye())))
      {
        return first;
      }
    }
  }
  throw Error(
      "None of the first frames can be aligned with those after it. Check that they are in order, and that they "
      "show the same ground, with features that last.");
}

} // namespace

std::vector<std::optional<AlignedFrames::Placement>> AlignToKeyFrames(const FrameStore& store, const cv::Mat1b& ignored,
                                                                      const Threads& threads,
                                                                      const AlignedFrames::Progress& progress)
{
  constexpr double comparedPixels = 120000;
  constexpr int leastSide = 32;
  const int side = std::min(store.Size().width, store.Size().height);
  if (side < leastSide)
  {
    throw Error("Frames of under ", leastSide, " pixels a side cannot be aligned. Give larger ones.");
  }
  const int step =
      std::clamp(static_cast<int>(std::lround(std::sqrt(store.Size().area() / comparedPixels))), 1, side / leastSide);
  std::vector<std::optional<AlignedFrames::Placement>> placements(store.Count());
  const auto detailOf = [&](Index frame) { return FrameDetail(store.Read(frame).setTo(LeftOut, ignored), step); };
  Index lastPlaced = FirstKey(store, detailOf);
  placements[lastPlaced].emplace();
  KeyChain chain;
  chain.Start(lastPlaced, detailOf(lastPlaced));
  for (Index first = lastPlaced + 1, frame = first; first < store.Count(); first = frame)
  {
    const Index count = std::min(BatchFrames, store.Count() - first);
    std::vector<FrameDetail> details(count);
    std::vector<std::optional<FrameMatch>> matches(count);
    threads.ForEach(count,
                    [&](Index index)
                    {
                      details[index] = detailOf(first + index);
                      if (!details[index].values.empty())
                      {
                        matches[index] = MatchNear(chain.Key(), details[index], chain.GuessFor(first + index));
                      }
                    });
    for (; frame < first + count; ++frame)
    {
      const FrameDetail& detail = details[frame - first];
      const auto match = detail.values.empty() ? std::nullopt : chain.Retry(detail, matches[frame - first]);
      if (match)
      {
        placements[frame] = {Enlargement(step) * chain.Accept(frame, detail, *match) * Enlargement(step).inv(),
                             match->correlation};
        lastPlaced = frame;
      }
      else if (!detail.values.empty() && chain.HasMatched())
      {
        // The scene may change too fast for the key, so the frame is tried again on its neighbour.
        break;
      }
      else if (frame - lastPlaced >= MostFailuresInARow)
      {
        throw Error("Frames ", lastPlaced + 2, " to ", frame + 1, " cannot be aligned with frame ", lastPlaced + 1,
                    ". If the video has a cut or a gap there, give each part by itself.");
      }
      progress(static_cast<double>(frame + 1) / static_cast<double>(store.Count()));
    }
    if (frame < first + count)
    {
      chain.RenewKey();
    }
    else
    {
      chain.UpdateKey();
    }
  }
  return placements;
}

} // namespace otb::sar
