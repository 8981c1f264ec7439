// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCalibratedCFAR_h
#define otbSARCalibratedCFAR_h

#include "otbSARContrastLaw.h"
#include "otbSARClutterSample.h"
#include "otbSARFindings.h"
#include "otbSARCFARThreshold.h"

#include <map>

namespace otb::sar
{

/** The calibrated estimator, for any statistic: each pixel's contrast against its ring is tested against a law that is
 * fitted to these contrasts, for each kind of texture in the scene and with the targets kept out. See
 * docs/calibration.md. */
class CalibratedCFAR
{
public:
  using Fitter = std::function<ContrastLaw(const ClassSample&)>;

  struct Settings
  {
    ClutterSample::Settings sampling;
    double pfa = 0;
    /** The sides of a signed statistic that are tested, and a prefix for the log. They share the rate equally. */
    std::map<int, std::string> sides{{0, ""}};
    /** What to tell a user whose clutter the law does not fit. */
    std::string remedy = "Mask land and crowded harbours.";
  };

  static constexpr Index BytesPerPixel = 3;

  /** How far from a pixel the statistic is read. */
  static Index Margin(const Ring& ring, bool hasOwnTexture)
  {
    return ClutterSample::Margin(ring, hasOwnTexture);
  }

  /** Throws Error if the scene has no clutter to fit. */
  Findings Fit(const SceneWith<Statistic>& scene, const Settings& settings, const Fitter& fitter);

  /** Whether Detect reads the statistic's texture. */
  bool NeedsTexture() const
  {
    return m_Classes.Count() > 1;
  }

  /** See CFARImageFilter::SpeckleLooks. */
  double SpeckleLooks() const
  {
    return m_SpeckleLooks;
  }

  /** `statistic` holds `region` with its margin, as far as `image` reaches. */
  void Detect(const Statistic& statistic, const Rect& image, const Rect& region, const Threads& threads,
              const Decisions& decisions);

private:
  /** The contrast under which no class needs a pixel; 0 or less if all are needed. */
  float LeastThatMatters(const Decisions& decisions) const;
  void DetectBySide(int textureClass, const Rect& run, const float* contrast, const std::uint8_t* sides,
                    const Decisions& decisions) const;
  /** Of the tested sides it takes the greater. */
  void SetThresholds(int textureClass, const Rect& run, const float* levels, const Decisions& decisions) const;

  double m_SpeckleLooks = 1;
  LocalContrast::Settings m_ContrastSettings;
  bool m_HasOwnTexture = false;
  TextureClasses m_Classes;
  /** For each side that is tested, one for each class. */
  std::map<int, std::vector<CFARThreshold>> m_Thresholds;
  LocalContrast m_Contrast;
};

} // namespace otb::sar

#endif
