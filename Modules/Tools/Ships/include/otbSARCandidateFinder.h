// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCandidateFinder_h
#define otbSARCandidateFinder_h

#include "otbSARCandidate.h"
#include "otbSARSeeds.h"
#include "otbSARShipScene.h"

namespace otb::sar
{

struct Chip;
struct ExaminedChip;

/** Turns the detections of a swath into candidates, as the tiles of its mask go by.
 *
 * Seeds are taken row by row, once all that a chip around them could hold are known, so the result does not depend on
 * the tiles. Memory: the seeds of those rows, one chip of at most 2561 pixels a side, up to 16 small ones that
 * threads cut up ahead of their turn, and the candidates. */
class CandidateFinder
{
public:
  /** The scene must outlive it. */
  CandidateFinder(const ShipScene& scene, const ShipRules& rules, BrightPatches patches);

  /** Tiles come row by row, from left to right. Throws Error if there are too many objects. */
  void Add(const Rect& tile, const Decisions& decisions);

  /** After the last tile. */
  std::vector<Candidate> Finish();

private:
  void TakeSeedsAbove(Index row);
  /** The seeds in a rectangle, with their places in it. */
  std::vector<std::pair<Rect, Seed*>> SeedsIn(const Rect& rect);
  /** Large enough for the glow of the seed, and for some sea around that. Nothing if that takes over `mostPixels`. */
  std::optional<Chip> ChipAround(const Rect& seed, Index mostPixels) const;
  /** Null if there is no chip. It changes nothing, so several threads may call it. */
  std::shared_ptr<ExaminedChip> CutUp(const Rect& seed, Index mostPixels);
  /** Cuts up the chip of a seed, and those of the next that are likely to need their own, above `row`. */
  void CutUpFrom(const Rect& seed, Index row);
  void Examine(const Rect& seed, const ExaminedChip& examined);

  const ShipScene& m_Scene;
  ShipRules m_Rules;
  BrightPatches m_Patches;
  Seeds m_Seeds;
  /** How far a chip may reach from its seed. */
  Index m_Reach;
  /** By the row and column of their seeds. */
  std::map<std::pair<Index, Index>, std::shared_ptr<ExaminedChip>> m_Ahead;
  Index m_NextRow = 0;
  Index m_Glows = 0;
  std::vector<Candidate> m_Candidates;
};

} // namespace otb::sar

#endif
