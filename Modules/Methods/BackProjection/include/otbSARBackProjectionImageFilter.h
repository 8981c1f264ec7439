// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARBackProjectionImageFilter_h
#define otbSARBackProjectionImageFilter_h

#include "otbSARImagingSettings.h"
#include "otbSARSceneFilter.h"

#include <itkImageSource.h>

namespace otb::sar
{

class ImagingPlan;
struct PhaseHistory;
struct TileCost;

/** Forms a complex image, or frames as its bands, from a phase history by back-projection.
 *
 * \f[ I(p) = e^{-j 2 \pi \phi(p)} \sum_n \sum_k w_n w_k \, s_{nk} \, e^{j 2 \pi f_{nk} d_n(p) / c} \f]
 * where s is sample k of pulse n and f its frequency, d is the path to the point p and back less that of the pulse's
 * reference point, the weights w each sum to 1, and \f$ \phi \f$ is the carrier. A pixel that the echoes
 * do not show is NaN. No pixel depends on the requested region, the memory limit or the threads.
 *
 * Each region reads and compresses the pulses again, so regions should be large. Frames on one fixed grid are the input
 * of Chen, Yang, Wang and Li, Journal of Radars, 2022. */
class BackProjectionImageFilter : public itk::ImageSource<ComplexBandsImage>, public FindingsSource
{
public:
  using Self = BackProjectionImageFilter;
  using Superclass = itk::ImageSource<ComplexBandsImage>;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(BackProjectionImageFilter, ImageSource);

  /** One CPHD file; or Gotcha files in the order of their pulses, or a folder of those. */
  void SetFileNames(const std::vector<std::string>& names);
  itkGetConstReferenceMacro(FileNames, std::vector<std::string>);

  void SetSettings(const ImagingSettings& settings);
  itkGetConstReferenceMacro(Settings, ImagingSettings);

  /** The memory for compressed pulses, in bytes. One pulse is held whatever this is. */
  itkSetMacro(PulseMemory, Index);
  itkGetConstMacro(PulseMemory, Index);

  /** Those on the geometry come with the output information, and those on the samples with the last pixel. */
  const Findings& GetFindings() const
  {
    return Reported();
  }

protected:
  BackProjectionImageFilter();
  ~BackProjectionImageFilter() override;

  /** \cond */
  /** In place of the files. */
  void SetEchoes(const PhaseHistory& history, const ImagingSettings& settings);
  /** The output then has the frames of one of the plan's groups alone, and progress counts over all groups. */
  otbSARSetGetMacro(Group, std::optional<std::size_t>);

  /** These three need the output information to be up to date. */
  const ImagingPlan& GetPlan() const;
  /** Of one group, with its output and without the pulses. */
  TileCost GetTileCost() const;
  /** What the regions so far have shown of the samples. */
  Findings GetSampleFindings() const;

  /** Frees the output and the working memory, which the next region would use again. */
  void ReleaseMemory();
  /** \endcond */

  void GenerateOutputInformation() override;
  void GenerateData() override;

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override;

private:
  struct Work;

  void MakePlan();
  void FormGroup(std::size_t group, const PlaneView<ComplexPixel>& output, int firstBand);

  std::vector<std::string> m_FileNames;
  std::unique_ptr<PhaseHistory> m_PhaseHistory;
  ImagingSettings m_Settings;
  std::optional<std::size_t> m_Group;
  Index m_PulseMemory = Index{32} << 20;
  std::unique_ptr<Work> m_Work;
};

} // namespace otb::sar

#endif
