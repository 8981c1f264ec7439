// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARClassicalDetector_h
#define otbSARClassicalDetector_h

#include "otbSARKLaw.h"
#include "otbSARRing.h"
#include "otbSARRingThresholds.h"
#include "otbSARCFARMethod.h"

namespace otb::sar
{

/** Sets each pixel against its ring in one of the classical ways. */
class ClassicalDetector
{
public:
  struct Settings
  {
    CFARMethod method;
    Ring ring;
    double pfa;
    /** The looks and the texture of the scene. The order matters to the K method alone. */
    KLaw scene;
    /** Off, the thresholds are those of an endless ring. */
    bool allowsForRing;
    /** Whether the Gaussian method takes intensities or amplitudes. */
    bool takesIntensity;
    /** A power of two near the typical amplitude. */
    float unit;
  };

  explicit ClassicalDetector(const Settings& settings);

  /** `amplitude` holds `region` and its rings, as far as the image reaches. */
  void Detect(const PlaneView<const float>& amplitude, const Rect& region, const Threads& threads,
              const Decisions& decisions) const;

private:
  struct Job;

  /** What the method sums, in units of the typical pixel: amplitudes, intensities or decibels. */
  void Convert(const Job& job, const Rect& row, bool isLogarithm, float* values) const;
  void DetectCA(const Job& job) const;
  void DetectGOOrSO(const Job& job) const;
  void DetectOS(const Job& job) const;
  void DetectTwoParameter(const Job& job) const;
  void DetectK(const Job& job) const;

  Settings m_Settings;
  std::optional<RingThresholds> m_Thresholds;
  std::optional<KScores> m_KScores;
  double m_LeastKRatio = 0;
};

} // namespace otb::sar

#endif
