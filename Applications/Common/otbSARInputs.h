// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARInputs_h
#define otbSARInputs_h

#include "otbSARInputImage.h"
#include "otbSARInputScene.h"
#include "otbSAROptions.h"
#include "otbSARRunLog.h"

namespace otb::sar
{

/** Opens the images that an application's options name, checks that they belong together, and logs how they are read.
 * No pixel is read beyond a sample. Every member throws Error. */
class Inputs
{
public:
  Inputs(const Options& options, RunLog& log) : m_Options(options), m_Log(log)
  {
  }

  /** The same inputs, at this swath in place of that of -swath. */
  Inputs At(const SwathChoice& swath) const;

  /** The amplitudes of one image. */
  InputScene ReadAmplitudes(const std::string& key) const;

  /** The amplitudes of two polarisations: two images or, if `second` is not given, two bands of `first`. A product that
   * has only one gives that, unless both are needed. */
  InputScene ReadPolarisations(const std::string& first, const std::string& second, bool needsBoth) const;

  /** As ReadPolarisations if there are plainly two, and else as ReadAmplitudes. */
  InputScene ReadAllPolarisations(const std::string& first, const std::string& second) const;

  /** The amplitudes of a reference, of a list of further ones, and of a test image, in this order. They are cut to the
   * ground that all cover or, if `registers`, put on the first. */
  InputScene ReadPasses(const std::string& reference, const std::string& further, const std::string& test,
                        bool registers) const;

  /** Complex images on one grid. */
  InputScene ReadComplex(const std::vector<std::string>& keys) const;

  /** A complex image, without the TOPS ramp that its product describes. */
  InputScene ReadDeramped(const std::string& key) const;

  /** For an application that makes its InputScene itself: a SAR image; and plain powers, which may be negative. */
  InputImage Open(const std::string& key) const;
  InputImage OpenPowers(const std::string& key) const;

private:
  ImageFile OpenAndLog(const std::string& key, const std::string& prefix) const;
  void Log(const Findings& findings, const std::string& prefix) const;
  InputScene SceneOfCompared(std::vector<InputImage> inputs, bool registers) const;
  InputScene SceneOfComplex(const std::vector<InputImage>& inputs) const;
  std::vector<InputImage> OpenEach(const std::vector<std::string>& keys) const;
  std::vector<InputImage> OpenTwoBands(const std::string& key, const ImageFile& file, bool needsBoth) const;
  InputImage ChooseAndLog(const std::string& key, const ImageFile& file, const ReadingOptions& reading,
                          const std::string& prefix = "") const;
  InputScene SceneOfPolarisations(const std::vector<InputImage>& inputs) const;

  const Options& m_Options;
  RunLog& m_Log;
  std::optional<SwathChoice> m_Swath;
};

} // namespace otb::sar

#endif
