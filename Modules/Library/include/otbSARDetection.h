// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDetection_h
#define otbSARDetection_h

/** \file
 * The detectors as ITK filters in one call each, for your own pipeline. A settings structure may only gain members at
 * its end.
 *
 * Each function connects a new filter to its inputs. Like any ITK filter, it runs when an output is updated, and
 * streams. It estimates the statistics of its inputs once, when pixels are first requested. NaN marks the input pixels
 * to leave out. A choice is the word of the application's option of the same name. Mistakes throw an exception that can
 * be caught as std::runtime_error or as itk::ExceptionObject. */
#include <itkProcessObject.h>
#include <otbImage.h>
#include <otbVectorImage.h>

#include <array>
#include <complex>
#include <optional>
#include <string>
#include <vector>

namespace otb::sar
{

using AmplitudeImage = otb::Image<float, 2>;
using SingleLookImage = otb::Image<std::complex<float>, 2>;
using StackImage = otb::VectorImage<float, 2>;

/** A filter, and its main output. If the stage is dropped before any update, an output that is in use keeps the filter.
 */
template <class TImage>
struct Stage
{
  itk::ProcessObject::Pointer filter;
  TImage* output;
};

/** The output is the mask: 0 clutter, 1 detection, 255 not tested. The score is -log10 of the tail probability, or -1.
 */
struct DetectorStage : Stage<otb::Image<std::uint8_t, 2>>
{
  otb::Image<float, 2>* score;
};

/** What is unset takes the default of the application. */
struct DetectorSettings
{
  std::optional<double> pfa = std::nullopt;
  std::optional<int> window = std::nullopt;
  std::optional<int> guard = std::nullopt;
  int opening = 0;
  std::string estimator = "calibrated";
};

/** After an update: what a filter from this header found in its inputs, and what it warns of. */
std::vector<std::string> FindingsOf(const itk::ProcessObject& filter);
std::vector<std::string> WarningsOf(const itk::ProcessObject& filter);

/** `inscale` is amplitude, intensity, db or iq. `component` counts from 0; a complex band has two. */
Stage<AmplitudeImage> ReadAmplitudes(const StackImage* image, const std::string& inscale, int component = 0,
                                     std::optional<float> noData = std::nullopt);

DetectorStage DetectWithMixture(const AmplitudeImage* image, const DetectorSettings& settings = {}, int components = 3);

/** The Gaussian method takes intensities. */
DetectorStage DetectWithClassicalCFAR(const AmplitudeImage* image, const DetectorSettings& settings = {},
                                      const std::string& method = "ca", std::optional<double> looks = std::nullopt);

/** For ground moving target indication (GMTI) in an along-track interferometric (ATI) pair. */
struct MoverSettings
{
  int radius = 1;
  std::string balance = "local";
  std::string law = "s0";
  std::string statistic = "imp";
  double censor = 0.01;
};
Stage<otb::Image<float, 2>> ComputeIMPMetric(const SingleLookImage* fore, const SingleLookImage* aft,
                                             const MoverSettings& movers = {});
DetectorStage DetectMovers(const SingleLookImage* fore, const SingleLookImage* aft,
                           const DetectorSettings& settings = {}, const MoverSettings& movers = {});

struct ChangeSettings
{
  std::string direction = "appear";
  int radius = 0;
  std::string law = "gamma";
  std::optional<double> gain = std::nullopt;
};
DetectorStage DetectChanges(const AmplitudeImage* reference, const AmplitudeImage* test,
                            const DetectorSettings& settings = {}, const ChangeSettings& changes = {});

/** The frames are the bands of an image, as amplitudes. */
struct TemporalSettings
{
  std::vector<int> lengths{20};
  std::optional<int> gap = std::nullopt;
  double eta = 10;
  int radius = 0;
  std::string rule = "neighbourhood";
  std::string polarity = "any";
  std::string azimuth = "rows";
  double threshold = 9;
  double maxShift = 0.8;
};
Stage<StackImage> MapTemporalKernel(const StackImage* frames, const TemporalSettings& temporal = {});
DetectorStage DetectInSequence(const StackImage* frames, const DetectorSettings& settings = {},
                               const TemporalSettings& temporal = {});

struct SubapertureSettings
{
  int frames = 100;
  double overlap = 0;
  int looks = 1;
  std::string azimuth = "rows";
};
Stage<StackImage> SplitSubapertures(const SingleLookImage* image, const SubapertureSettings& settings = {});

/** Lengths are in metres, in range and in azimuth; and so are the two bands of the probability. */
struct ResolvabilitySettings
{
  std::array<double, 2> resolutions{1, 1};
  std::array<double, 2> distances{1, 1};
  double k = 0.5;
  std::string azimuth = "rows";
  int radius = 2;
};
Stage<StackImage> MapResolvability(const SingleLookImage* image, const ResolvabilitySettings& settings);
Stage<StackImage> MapResolvability(const AmplitudeImage* image, const ResolvabilitySettings& settings);

} // namespace otb::sar

#endif
