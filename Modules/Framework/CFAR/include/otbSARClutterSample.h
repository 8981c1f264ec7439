// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARClutterSample_h
#define otbSARClutterSample_h

#include "otbSARFindings.h"
#include "otbSARHistogram.h"
#include "otbSARLocalContrast.h"
#include "otbSARRounding.h"
#include "otbSARScene.h"
#include "otbSARTexture.h"

#include <optional>
#include <vector>

namespace otb::sar
{

/** What a detector tests, as an amplitude. */
struct Statistic
{
  PlaneView<const float> amplitude;
  /** Another amplitude, if its roughness tells kinds of clutter apart better. */
  PlaneView<const float> texture{};
  /** For a statistic with a sign, `amplitude` is its size, and this is 0 where it is positive and 1 where negative. */
  PlaneView<const std::uint8_t> sides{};
};

/** A sample of a scene's local contrasts, sorted into texture classes, for a detector to fit its law to.
 *
 * It takes all of a scene up to 8 Mpx, and a twelfth of a large one up to 32 Mpx. Memory: 2 or 3 bytes a sampled pixel.
 */
class ClutterSample
{
public:
  struct Settings
  {
    Ring ring;
    /** At least this share of the scene, the highest above its surroundings, is kept out of the rings; with 0, none. */
    std::optional<double> censoredShare = std::nullopt;
    /** How far the statistic spreads one pixel of the image. */
    Index spread = 0;
    /** The texture is an image of its own, with less speckle than the statistic. Its roughness is then widened. */
    bool hasOwnTexture = false;
  };

  /** Throws Error if the scene has too little clutter. */
  ClutterSample(const SceneWith<Statistic>& scene, const Settings& settings);

  /** How far from a pixel the image is read, to find its contrast and its class. */
  static Index Margin(const Ring& ring, bool hasOwnTexture);

  const LocalContrast::Settings& ContrastSettings() const
  {
    return m_Settings;
  }

  const TextureClasses& Classes() const
  {
    return m_Classes;
  }

  /** Warns of clutter that is unlike its class, and too scarce for one of its own. */
  Findings DoubtsAboutClasses() const;

  /** How coarsely a typical pixel is rounded, in dB; 0 if finely. */
  double RoundingInDecibels() const;

  /** If the pixels are clipped, how many dB above the typical one. */
  std::optional<double> Headroom() const;

  /** One histogram for each class. Pixels that are not on `side` count as zeros. */
  std::vector<DecibelHistogram> Histograms(int side) const;

  /** For each class, the interquartile range in dB of the texture over the statistic's level. Needs hasOwnTexture. */
  std::vector<std::optional<double>> TextureSpreads() const;

  /** Drops the pixels around each one that is above its class's threshold (in dB), since they hold the skirts and
   * sidelobes of a target. Returns how many it dropped. */
  Index DropAroundTargets(const std::vector<double>& thresholds, int side);

private:
  struct Brightest
  {
    void Add(const PlaneView<const float>& amplitudes, const Rect& rect, Index rowStep);
    void Add(const Brightest& other);

    float amplitude = 0;
    /** The pixels that have it. */
    Index count = 0;
  };

  struct Block
  {
    PlaneView<FixedDecibel> contrast;
    Plane<TextureClasses::Cell> cells;
    PlaneView<std::uint8_t> sides;
    /** For each cell, no contrast is higher than this. */
    std::vector<FixedDecibel> ceilings;
    /** For each cell, the texture's contrast at some of its pixels. */
    std::vector<std::vector<FixedDecibel>> textures;

    Rect PixelsOf(Index cell) const;
  };

  /** What one thread needs to measure a block. */
  struct Workspace;

  /** The pixels of many blocks, so that they can lie in huge pages. */
  struct Store
  {
    Plane<FixedDecibel> contrasts;
    Plane<std::uint8_t> sides;
  };

  void FindSettings(const SceneWith<Statistic>& scene, std::optional<double> censoredShare);
  /** Makes the classes, and leaves out stray cells, which would lengthen the tail of the sea. */
  void SortCells();
  /** Returns how many pixels of each block have clutter in their ring. */
  std::vector<Index> AddBlocks(const SceneWith<Statistic>& scene, const std::vector<Rect>& rects,
                               std::vector<Workspace>& workspaces);
  /** The pixels around a block whose coarse level it needs. */
  Rect CoarseAreaOf(const Rect& rect, const Rect& image) const;
  void Measure(const Rect& rect, const Rect& image, const Threads& threads, Workspace& workspace) const;
  /** Gives a block its place in a store. */
  void Place(Block& block, const Rect& image, bool hasSides);
  void AddToHistograms(const Block& block, int side, std::vector<DecibelHistogram>& histograms) const;

  LocalContrast::Settings m_Settings;
  Index m_SkirtRadius;
  bool m_HasOwnTexture;
  Threads m_Threads;
  Rounding m_Rounding;
  Brightest m_Brightest;
  TextureClasses m_Classes;
  std::vector<Block> m_Blocks;
  std::vector<Store> m_Stores;
  /** The pixels in the last store. */
  Index m_Stored = 0;
};

} // namespace otb::sar

#endif
