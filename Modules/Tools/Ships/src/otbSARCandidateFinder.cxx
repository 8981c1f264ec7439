// SPDX-License-Identifier: Apache-2.0
#include "otbSARCandidateFinder.h"

#include "otbSARError.h"
#include "otbSARHull.h"
#include "otbSARPieceRules.h"

#include <opencv2/imgproc.hpp>

#include <utility>

namespace otb::sar
{

/** A chip, cut into pieces. */
struct ExaminedChip
{
  Chip chip;
  cv::Mat1b glows;
  Segmentation segments;
  /** The width of the point response, in pixels. */
  cv::Point2d spread;
};

namespace
{

constexpr Index ChipRadius = 64;

cv::Point PointOf(const Rect& pixel)
{
  return {static_cast<int>(pixel.x), static_cast<int>(pixel.y)};
}

/** The seeds that lie on one piece. */
struct SeedsOfPiece
{
  void Add(Seed& seed, float height)
  {
    all.push_back(&seed);
    // Of all seeds, the highest decides whether the piece is new: the piece's edge may differ from chip to chip.
    if (std::pair(seed.isDetection, height) > highest)
    {
      highest = {seed.isDetection, height};
      isNew = !seed.isTaken;
    }
    detections += seed.isDetection ? 1 : 0;
    float& score = seed.isDetection ? detectionScore : patchScore;
    score = std::max(score, seed.score);
  }

  std::vector<Seed*> all;
  std::pair<bool, float> highest{false, -1};
  bool isNew = false;
  Index detections = 0;
  float detectionScore = 0;
  float patchScore = 0;
};

/** Whether these pixels keep a margin from each side at which a chip cuts the image. */
bool IsWellInside(const cv::Rect& bounds, Index margin, const Rect& chip, const Rect& image)
{
  const Rect wanted =
      Rect{chip.x + bounds.x, chip.y + bounds.y, bounds.width, bounds.height}.Padded(margin).Within(image);
  return wanted.Within(chip) == wanted;
}

/** Gives a candidate its strength. Sums the power above the sea's on a piece and its rim, which holds the flanks of a
 * weak echo. */
void MeasurePowers(const Piece& piece, const std::vector<cv::Point>& body, const Chip& chip, const cv::Mat1b& glows,
                   Candidate& candidate)
{
  const cv::Rect area = Padded(cv::boundingRect(body), 1, glows.size());
  cv::Mat1b own = cv::Mat1b::zeros(area.size());
  std::for_each(body.begin(), body.end(), [&](cv::Point pixel) { own(pixel - area.tl()) = 255; });
  const cv::Mat1b summed = own | (Grown(own, {1, 1}) & ~glows(area) & ~chip.land(area));
  const cv::Mat1b saddles = Grown(own, {1, 1}) & ~own & Known(chip.smooth(area));
  candidate.prominence = piece.peak / std::max(cv::norm(chip.smooth(area), cv::NORM_INF, saddles), 1.0);
  cv::Point brightest;
  cv::minMaxLoc(chip.contrast(area), nullptr, &candidate.sharpContrast, nullptr, &brightest, own);
  candidate.brightest = {static_cast<double>(chip.rect.x + area.x + brightest.x) + 0.5,
                         static_cast<double>(chip.rect.y + area.y + brightest.y) + 0.5};
  // Objects are compared against the darkest sea: the glow of a strong echo raises the sea around it.
  const double gain = candidate.seaGain = chip.seaGains[0](area)(brightest);
  candidate.sharpContrast *= gain;
  candidate.contrast = gain * piece.peak;
  candidate.energy = gain * gain * piece.energy;
  for (std::size_t index = 0; index < chip.amplitudes.size(); ++index)
  {
    const cv::Mat1f amplitudes = chip.amplitudes[index](area);
    const cv::Mat1b known = Known(amplitudes);
    const cv::Mat1f gains = chip.seaGains[index](area);
    candidate.seaPowers.push_back(chip.seaPowers[index] * std::pow(gains(brightest), 2));
    candidate.powers.push_back(cv::norm(amplitudes, cv::NORM_L2SQR, summed & known) -
                               chip.seaPowers[index] * cv::norm(gains, cv::NORM_L2SQR, summed & known));
    candidate.peak = std::max(candidate.peak, static_cast<float>(cv::norm(amplitudes, cv::NORM_INF, own & known)));
  }
}

/** For each pixel, the index of its piece, or -1. */
cv::Mat1i OwnersOf(const std::vector<Piece>& pieces, cv::Size size)
{
  cv::Mat1i owners(size, -1);
  for (std::size_t index = 0; index < pieces.size(); ++index)
  {
    const std::vector<cv::Point>& pixels = pieces[index].pixels;
    std::for_each(pixels.begin(), pixels.end(), [&](cv::Point pixel) { owners(pixel) = static_cast<int>(index); });
  }
  return owners;
}

Candidate CandidateOf(const Piece& piece, const SeedsOfPiece& seeds, const ExaminedChip& examined,
                      const ShipScene& scene, const ShipRules& rules)
{
  const auto& [chip, glows, segments, spread] = examined;
  const Axis range = scene.ground.Source().azimuth == Axis::Columns ? Axis::Rows : Axis::Columns;
  const std::vector<cv::Point> body = piece.Body();
  Candidate candidate;
  candidate.hull = MeasureHull(piece, body, chip, spread, scene);
  candidate.reason = ReasonFor(piece, candidate.hull, segments, chip, scene);
  candidate.isStripe = IsStripe(piece, segments.glows[piece.glow], candidate, range);
  candidate.isAbreast = piece.isAbreast;
  candidate.area = seeds.detections > 0 ? seeds.detections : static_cast<Index>(piece.core.size());
  candidate.score = seeds.detections > 0 ? seeds.detectionScore : seeds.patchScore;
  candidate.spread = std::max(spread.x, spread.y);
  MeasurePowers(piece, body, chip, glows, candidate);
  if (candidate.IsShip() && (candidate.area < rules.minimumArea || candidate.area > rules.maximumArea))
  {
    candidate.reason = candidate.area < rules.minimumArea ? Reason::TooSmall : Reason::TooLarge;
  }
  return candidate;
}

} // namespace

CandidateFinder::CandidateFinder(const ShipScene& scene, const ShipRules& rules, BrightPatches patches)
  : m_Scene(scene),
    m_Rules(rules),
    m_Patches(std::move(patches)),
    m_Seeds(m_Patches.TakeSeeds()),
    m_Reach(static_cast<Index>(std::clamp(1.5 * scene.scale.LongestInPixels(), 3.0 * ChipRadius, 1280.0)))
{
}

void CandidateFinder::Add(const Rect& tile, const Decisions& decisions)
{
  for (Index y = tile.y; y < tile.Bottom(); ++y)
  {
    const auto addSeed = [&](Index offset) {
      m_Seeds[y].push_back({static_cast<std::int32_t>(tile.x + offset), *decisions.score.At(tile.x + offset, y)});
    };
    ForEachByte(decisions.mask.At(tile.x, y), tile.width, MaskDetection, addSeed);
  }
  if (tile.Right() == m_Scene.ground.Image().width)
  {
    for (auto row = m_Seeds.lower_bound(tile.y); row != m_Seeds.lower_bound(tile.Bottom()); ++row)
    {
      std::stable_sort(row->second.begin(), row->second.end(), [](const Seed& a, const Seed& b) { return a.x < b.x; });
    }
    TakeSeedsAbove(tile.Bottom() - m_Reach);
  }
}

std::vector<Candidate> CandidateFinder::Finish()
{
  TakeSeedsAbove(m_Scene.ground.Image().height);
  return std::move(m_Candidates);
}

void CandidateFinder::TakeSeedsAbove(Index row)
{
  for (auto seeds = m_Seeds.lower_bound(m_NextRow); seeds != m_Seeds.end() && seeds->first < row; ++seeds)
  {
    for (const Seed& seed : seeds->second)
    {
      if (!seed.isTaken)
      {
        const Rect pixel{seed.x, seeds->first, 1, 1};
        CutUpFrom(pixel, row);
        const std::shared_ptr<ExaminedChip> ready = m_Ahead.extract({pixel.y, pixel.x}).mapped();
        Examine(pixel, *(ready ? ready : CutUp(pixel, std::numeric_limits<Index>::max())));
      }
    }
    if (static_cast<Index>(m_Candidates.size()) > m_Rules.mostObjects)
    {
      throw Error("There are too many objects: ", m_Candidates.size(), " in the first ", seeds->first + 1, " of ",
                  m_Scene.ground.Image().height, " rows, and the limit is ", m_Rules.mostObjects,
                  ". Lower -pfa, mask the land, or raise -maxobjects.");
    }
  }
  m_Ahead.clear();
  m_NextRow = std::max(m_NextRow, row);
  m_Seeds.erase(m_Seeds.begin(), m_Seeds.lower_bound(row - m_Reach));
}

std::vector<std::pair<Rect, Seed*>> CandidateFinder::SeedsIn(const Rect& rect)
{
  std::vector<std::pair<Rect, Seed*>> found;
  for (auto row = m_Seeds.lower_bound(rect.y); row != m_Seeds.end() && row->first < rect.Bottom(); ++row)
  {
    std::vector<Seed>& seeds = row->second;
    for (auto seed =
             std::partition_point(seeds.begin(), seeds.end(), [&](const Seed& each) { return each.x < rect.x; });
         seed != seeds.end() && seed->x < rect.Right(); ++seed)
    {
      found.emplace_back(Rect{seed->x - rect.x, row->first - rect.y, 1, 1}, &*seed);
    }
  }
  return found;
}

std::optional<Chip> CandidateFinder::ChipAround(const Rect& seed, Index mostPixels) const
{
  const Rect limit = seed.Padded(m_Reach).Within(m_Scene.ground.Image());
  for (Rect rect = seed.Padded(ChipRadius).Within(limit); rect.Area() <= mostPixels;)
  {
    Chip chip(m_Scene, rect);
    cv::Mat1b mark = cv::Mat1b::zeros(chip.land.size());
    mark(PointOf(seed.Moved(-rect.x, -rect.y))) = 255;
    const cv::Rect bounds = cv::boundingRect(GlowsAround(chip, mark));
    const Index side = std::max(bounds.width, bounds.height);
    // A chip inside a large ship takes the ship for the sea.
    const bool isInShip = chip.seaAmplitudes[m_Scene.overviewed] > 2 * m_Patches.SeaAt(seed.x, seed.y);
    if (rect == limit || (!isInShip && IsWellInside(bounds, std::max(ChipRadius / 3, side / 4), rect, limit)))
    {
      return chip;
    }
    const Rect glow{rect.x + bounds.x, rect.y + bounds.y, bounds.width, bounds.height};
    const Rect wider =
        rect.Joined(isInShip ? rect.Padded(rect.width / 2 + 1) : glow.Padded(std::max(ChipRadius, side))).Within(limit);
    if (std::exchange(rect, wider) == wider)
    {
      return chip;
    }
  }
  return std::nullopt;
}

std::shared_ptr<ExaminedChip> CandidateFinder::CutUp(const Rect& seed, Index mostPixels)
{
  const std::optional<Chip> chip = ChipAround(seed, mostPixels);
  if (!chip)
  {
    return nullptr;
  }
  cv::Mat1b marks = cv::Mat1b::zeros(chip->land.size());
  for (const auto& [place, each] : SeedsIn(chip->rect))
  {
    marks(PointOf(place)) = 255;
  }
  auto examined =
      std::make_shared<ExaminedChip>(ExaminedChip{*chip, GlowsAround(*chip, marks), {}, chip->PointSpread()});
  Segmentation& segments = examined->segments = SplitGlows(*chip, examined->glows, m_Scene.scale);
  JoinPieces(*chip, m_Scene.scale, m_Rules.merge, segments.pieces);
  if (!m_Rules.merge)
  {
    SplitAbreast(*chip, m_Scene.scale, segments.pieces);
  }
  return examined;
}

void CandidateFinder::CutUpFrom(const Rect& seed, Index row)
{
  constexpr Index smallChip = Index{400} * 400;
  m_Ahead.erase(m_Ahead.begin(), m_Ahead.lower_bound({seed.y, seed.x}));
  if (!m_Ahead.try_emplace({seed.y, seed.x}).second || m_Scene.threads.Count() == 1)
  {
    return;
  }
  std::vector<Rect> batch{seed};
  const auto most = static_cast<std::size_t>(std::min<Index>(8 * m_Scene.threads.Count(), 16));
  // A seed that lies near another is likely to go with it.
  const auto isNear = [&](Index x, Index y)
  {
    return std::any_of(
        m_Ahead.begin(), m_Ahead.end(),
        [&](const auto& ahead)
        { return std::max(std::abs(ahead.first.first - y), std::abs(ahead.first.second - x)) < ChipRadius; });
  };
  for (auto seeds = m_Seeds.lower_bound(seed.y); seeds != m_Seeds.end() && seeds->first < row && m_Ahead.size() < most;
       ++seeds)
  {
    for (const Seed& next : seeds->second)
    {
      if (!next.isTaken && m_Ahead.size() < most && !isNear(next.x, seeds->first))
      {
        m_Ahead.try_emplace({seeds->first, next.x});
        batch.push_back({next.x, seeds->first, 1, 1});
      }
    }
  }
  m_Scene.threads.ForEach(static_cast<Index>(batch.size()),
                          [&](Index index) {
                            m_Ahead.at({batch[index].y, batch[index].x}) = CutUp(batch[index], smallChip);
                          });
}

void CandidateFinder::Examine(const Rect& seed, const ExaminedChip& examined)
{
  const Chip& chip = examined.chip;
  const Segmentation& segments = examined.segments;
  const std::vector<std::pair<Rect, Seed*>> seeds = SeedsIn(chip.rect);
  const cv::Mat1i owners = OwnersOf(segments.pieces, chip.land.size());
  std::vector<SeedsOfPiece> seedsOf(segments.pieces.size());
  for (const auto& [place, each] : seeds)
  {
    if (const int owner = owners(PointOf(place)); owner >= 0)
    {
      seedsOf[owner].Add(*each, chip.smooth(PointOf(place)));
    }
    else
    {
      // It lies on the frame of a picture.
      each->isTaken = true;
    }
  }

  const int ownPiece = owners(PointOf(seed.Moved(-chip.rect.x, -chip.rect.y)));
  for (std::size_t index = 0; index < segments.pieces.size(); ++index)
  {
    const Piece& piece = segments.pieces[index];
    const Glow& glow = segments.glows[piece.glow];
    const SeedsOfPiece& own = seedsOf[index];
    // A piece near the edge of this chip waits for a chip of its own.
    const bool isOwnGlow = ownPiece >= 0 && segments.pieces[ownPiece].glow == piece.glow;
    if (static_cast<int>(index) != ownPiece && !IsWellInside(isOwnGlow ? cv::boundingRect(piece.core) : glow.bounds,
                                                             ChipRadius / 3, chip.rect, m_Scene.ground.Image()))
    {
      continue;
    }
    std::for_each(own.all.begin(), own.all.end(), [](Seed* each) { each->isTaken = true; });
    if (own.isNew && (own.detections > 0 || StandsByItself(piece, chip, m_Scene.scale, m_Rules.guard)))
    {
      m_Candidates.push_back(CandidateOf(piece, own, examined, m_Scene, m_Rules));
      m_Candidates.back().glow = m_Glows + static_cast<Index>(piece.glow);
    }
  }
  m_Glows += static_cast<Index>(segments.glows.size());
}

} // namespace otb::sar
