// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCompoundTail_h
#define otbSARCompoundTail_h

#include "otbSARContrastLaw.h"
#include "otbSARTextureLaw.h"

namespace otb::sar
{

/** The law of a speckle: for x, it gives ln P(ln speckle > x). */
using SpeckleTail = std::function<double(double)>;

/** The SpeckleTail of a Gamma variate of unit scale. */
SpeckleTail GammaSpeckle(double shape);

enum class TextureKind
{
  None,
  InverseGamma,
  Gamma,
  /** Inverse Gamma, or generalised inverse Gaussian where that fits much better. */
  General
};

/** The law of a power over its local level, as the product exp(logScale) x speckle x (floor + (1 - floor) w), in which
 * w is the texture. */
struct CompoundTail
{
  SpeckleTail speckle;
  /** Where `speckle` lies among CompoundTailFit::Model::speckles: 1.25 is three parts of the second to one of the
   * third. */
  double specklePlace = 0;
  /** The law of w. It includes the noise of the local level, which acts as a slight texture. */
  TextureLaw texture;
  /** The share of the power that has no texture. A window that holds several grains of texture has such a floor, and so
   * has thermal noise. */
  double floor = 0;
  double logScale = 0;
  TailFit fit;

  ContrastLaw Named(const std::string& name) const;
};

/** Fits a CompoundTail to the contrasts of one kind of clutter, with SearchTail. */
class CompoundTailFit
{
public:
  struct Model
  {
    /** The speckle is a blend of two neighbours among these. */
    std::vector<SpeckleTail> speckles;
    TextureKind texture = TextureKind::None;
    /** The variance of the logarithm of the local level. */
    double levelVariance = 0;
    double greatestFloor = 0;
    /** If set, the sample's texture spread is that of speckle of these looks times the texture. That bounds the
     * texture, which could otherwise pass many weak targets off as its tail. */
    std::optional<double> textureLooks = std::nullopt;
  };

  explicit CompoundTailFit(Model model);

  CompoundTail operator()(const ClassSample& sample) const;

private:
  class Family;

  /** A speckle's survival function, tabulated. */
  struct Table
  {
    explicit Table(SpeckleTail tail);
    double Survival(double x) const;

    SpeckleTail exact;
    double median;
    double decile;
    double lowest;
    double knotsPerUnit;
    std::vector<double> survivals;
  };

  Model m_Model;
  std::vector<Table> m_Speckles;
};

} // namespace otb::sar

#endif
