// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCFARImageFilter_h
#define otbSARCFARImageFilter_h

#include "otbSARImageAccess.h"
#include "otbSARReport.h"
#include "otbSARRingSums.h"
#include "otbSARScene.h"
#include "otbSARScoreTable.h"

#include <itkImageToImageFilter.h>

namespace otb::sar
{

enum class Estimator
{
  /** The paper's statistic and family of laws, estimated so that the false-alarm rate holds. */
  Calibrated,
  /** The paper's procedure, with its misprints corrected. */
  Published
};

/** The base of the detectors that hold a false-alarm rate.
 *
 * The input is an amplitude image in which NaN marks the pixels to leave out; AmplitudeImageFilter makes one. The
 * outputs are a mask (MaskClutter, MaskDetection, MaskNoData) and a score (-log10 of the tail probability, or
 * ScoreNoData).
 *
 * The clutter is fitted when the output information is first updated, which streams parts of the input, and again
 * only if a setting here or upstream changes. No output pixel depends on the requested region or the threads. */
class CFARImageFilter : public itk::ImageToImageFilter<FloatImage, MaskImage>
{
public:
  using Self = CFARImageFilter;
  using Superclass = itk::ImageToImageFilter<FloatImage, MaskImage>;
  using Pointer = itk::SmartPointer<Self>;

  itkTypeMacro(CFARImageFilter, ImageToImageFilter);

  static constexpr double DefaultPfa = 1e-9;
  static constexpr double LowestPfa = 1e-30;
  static constexpr double HighestPfa = 0.5;
  static constexpr int MaximumOpeningRadius = 50;

  /** The probability that a clutter pixel is flagged. */
  itkSetMacro(Pfa, double);
  itkGetConstMacro(Pfa, double);

  /** The mask is opened with a square of side 2 radius + 1. With 0, the default, it is the pixel decision itself. */
  itkSetMacro(OpeningRadius, int);
  itkGetConstMacro(OpeningRadius, int);

  /** On by default. Off saves time and memory, and leaves the score output without pixels. */
  itkSetMacro(ScoreEnabled, bool);
  itkGetConstMacro(ScoreEnabled, bool);

  void SetEstimator(Estimator estimator);
  itkGetConstMacro(Estimator, Estimator);

  void SetRing(const Ring& ring);
  itkGetConstReferenceMacro(Ring, Ring);

  itkGetConstReferenceMacro(FitReport, Report);

  MaskImage* GetMaskOutput();
  FloatImage* GetScoreOutput();

  /** How far from an output pixel the input is read. */
  Index GetMargin() const;

protected:
  /** Turns a statistic into both outputs. */
  class Verdict
  {
  public:
    Verdict(ScoreTable table, double pfa);

    float Threshold() const
    {
      return m_Threshold;
    }

    /** `score.data` is null if no score is wanted. */
    void Apply(const Rect& row, const float* statistic, const PlaneView<std::uint8_t>& mask,
               const PlaneView<float>& score) const;

  private:
    ScoreTable m_Table;
    float m_Threshold;
  };

  CFARImageFilter();

  virtual Report Fit(const Scene& scene) = 0;

  /** How far from a pixel Detect reads. */
  virtual Index DetectionMargin() const = 0;

  /** Decides every pixel of `region`. */
  virtual void Detect(const PlaneView<const float>& amplitude, const Rect& region, const PlaneView<std::uint8_t>& mask,
                      const PlaneView<float>& score) = 0;

  using Superclass::MakeOutput;
  itk::DataObject::Pointer MakeOutput(DataObjectPointerArraySizeType index) override;
  void GenerateOutputInformation() override;
  void GenerateInputRequestedRegion() override;
  void GenerateData() override;

private:
  void CheckSettings() const;

  double m_Pfa = DefaultPfa;
  int m_OpeningRadius = 0;
  bool m_ScoreEnabled = true;
  Estimator m_Estimator = Estimator::Calibrated;
  Ring m_Ring;
  Report m_FitReport;
  itk::TimeStamp m_FitTime;
};

} // namespace otb::sar

#endif
