// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDetectorApplication_h
#define otbSARDetectorApplication_h

#include "otbSARCFARImageFilter.h"
#include "otbSARObjectCollector.h"
#include "otbSARFilterApplication.h"

namespace otb::sar
{

/** The options, the outputs and the run that all detectors share. */
class DetectorApplication : public FilterApplication
{
protected:
  /** A detector adds its inputs, then these, then its own options, then the rest. `ownFields` tells what its objects
   * carry beside the usual. */
  void AddOutputsAndRate(const std::string& ownFields = "", double defaultPfa = CFARImageFilter::DefaultPfa);
  /** Which of the common options a detector has a use for. */
  struct Uses
  {
    bool estimator;
    bool ring;
  };
  void AddCommonOptions(Uses uses = {true, true});

  /** Gives a detector that has its inputs the common settings, and writes the outputs. */
  void RunDetector(CFARImageFilter& detector, const OwnFields& fields = {}, std::vector<RasterOutput> rasters = {});

  /** For a detector of one image, -in: a second polarisation, and how to combine the two. */
  void AddPolarisationOptions();
  /** `make` gives a detector for an image that was stored on this scale. */
  void RunPolarisations(const std::function<CFARImageFilter::Pointer(const FloatImage*, PixelScale)>& make);

private:
  void AddRingOptions();
  void AddObjectOptions();

  void Configure(CFARImageFilter& detector) const;
  ObjectRules GetObjectRules() const;

  Uses m_Uses{};
};

} // namespace otb::sar

#endif
