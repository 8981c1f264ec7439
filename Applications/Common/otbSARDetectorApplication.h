// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDetectorApplication_h
#define otbSARDetectorApplication_h

#include "otbSARAmplitudeImageFilter.h"
#include "otbSARApplication.h"
#include "otbSARCFARImageFilter.h"
#include "otbSARDetectionTally.h"
#include "otbSARRadiometry.h"

namespace otb::sar
{

/** The options, the outputs and the run that all detectors share. */
class DetectorApplication : public Application
{
protected:
  /** A detector adds its inputs, then these, then its own options, then the rest. */
  void AddOutputsAndRate();
  void AddCommonOptions();

  /** Gives the detector its input and the common settings, and writes the outputs. */
  void RunDetector(CFARImageFilter& detector, const std::string& inputKey);

private:
  void AddRingOptions();
  void AddReadingOptions();
  void AddObjectOptions();

  void Configure(CFARImageFilter& detector) const;
  ReadingOptions GetReadingOptions() const;
  MaskOptions GetMaskOptions() const;
  ObjectRules GetObjectRules() const;
  std::optional<Point> GetPixelSize() const;

  /** An input, as the detector will see it. */
  struct Input
  {
    AmplitudeImageFilter::Pointer amplitude;
    GroundModel ground;
    std::vector<std::string> files;
  };

  Input OpenInput(const std::string& key);
  void Fit(CFARImageFilter& detector);
  void WriteOutputs(CFARImageFilter& detector, const Input& input, const ObjectRules& rules);

  /** An application that takes our images in memory needs their pipeline to live on. */
  std::vector<itk::ProcessObject::Pointer> m_Pipeline;
};

} // namespace otb::sar

#endif
