// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSeaModel_h
#define otbSARSeaModel_h

#include "otbSARFleet.h"
#include "otbSARLandOnImage.h"
#include "otbSARProduct.h"
#include "otbSARSceneModel.h"

namespace otb::sar
{

struct SeaSettings
{
  /** The law and the whole number of looks of the sea, and the seed. */
  SceneSettings clutter;
  FleetSettings fleet;
  /** Outside it, pixels are 0. */
  Rect region;
  /** The half-power width of the point response, in pixels. */
  Point spread{2, 2};
  /** How far the land lies beside the world coastline, in metres along the rows. Unset, there is none. */
  std::optional<double> landShift;
  /** How many dB a ghost is weaker than its source. Unset, there are none. They need a product. */
  std::optional<double> ghostLoss;
  /** Of the sea in dB, under a product. */
  double sigmaNought = -20;
};

/** A sea with ships and land, seen through a point response, as a product's radar would if there is one.
 *
 * Land is 12 dB above the sea, with a Gamma texture of order 2, and one scatterer of 38 dB in 3000 pixels. Ships and
 * land cast ghosts at PRF / |FM rate| before and after them; those of ships are blurred by half. Each pixel is a
 * function of the settings and its place alone. The polarisations of a product share all but their speckle. */
class SeaModel
{
public:
  /** `product` may be null. Throws Error if the coastline is missing or the ships do not fit. */
  SeaModel(const SeaSettings& settings, const GroundModel& ground, const Product* product);

  /** Complex pixels need one look. */
  template <class TPixel>
  void Draw(const PlaneView<TPixel>& pixels, const Threads& threads) const;

  const std::vector<SimulatedShip>& Ships() const
  {
    return m_Ships;
  }

  const Findings& Describe() const
  {
    return m_Findings;
  }

private:
  /** A ship, or one of its ghosts. */
  struct Echo
  {
    std::size_t ship;
    double rowShift;
    /** Over the ship's. */
    double power;
    Point spread;
    Rect bounds{};
    /** For each look: what gives it its energy, whatever the phases of its scatterers. */
    std::vector<double> gains{};
  };

  bool IsLand(Point pixel) const;
  double LandPower(Index x, Index y) const;
  float SeaAmplitude(Index x, Index y) const;
  double GhostOffset(Index x) const;
  void AddEcho(Echo echo);
  void Scatter(const Echo& echo, Index look, double gain, const PlaneView<ComplexPixel>& field) const;
  /** Hands over each look of a block, whose rows are ground rows. */
  void DrawLooks(const Rect& block, const std::function<void(const PlaneView<const ComplexPixel>&)>& receive) const;

  SeaSettings m_Settings;
  SceneModel m_Clutter;
  Bursts m_Bursts;
  /** The region, in ground rows. */
  Rect m_OnGround;
  std::uint64_t m_SpeckleSeed;
  /** The root of the sea's sigma nought. */
  double m_SeaRoot;
  Findings m_Findings;
  std::optional<LandOnImage> m_Land;
  double m_LandShift = 0;
  /** For each block of columns, in rows. */
  std::vector<double> m_GhostOffsets;
  /** The amplitude of a sigma nought of 1. */
  std::optional<LookupGrid> m_Calibration;
  std::vector<SimulatedShip> m_Ships;
  std::vector<Echo> m_Echoes;
};

extern template void SeaModel::Draw(const PlaneView<float>&, const Threads&) const;
extern template void SeaModel::Draw(const PlaneView<ComplexPixel>&, const Threads&) const;

} // namespace otb::sar

#endif
